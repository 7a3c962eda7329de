#include "server/dsp/crew.hpp"

#include <hwy/cache_control.h>

#include <algorithm>

#include "server/dsp/denormals.hpp"

namespace runnel::dsp {

Crew::Crew(int size) {
  // More threads than processors would spin against each other.
  const int useful = std::min(size, static_cast<int>(std::max(1U, std::thread::hardware_concurrency())));
  for (int member = 1; member < useful; ++member) threads_.emplace_back([this, member] { serve(member); });
}

Crew::~Crew() {
  finish();
  leaving_ = true;
  start([](void* /*argument*/, int /*member*/) {}, nullptr);
  for (std::thread& thread : threads_) thread.join();
}

void Crew::start(Task task, void* argument) {
  if (started_ - done_ >= queue_.size() / 2) finish();
  queue_[waiting_.load().back % queue_.size()] = {task, argument};
  for (Waiting seen = waiting_; !waiting_.compare_exchange_weak(seen, {seen.front, seen.back + 1});) {
  }
  ++started_;
  started_.notify_all();
}

void Crew::finish() {
  while (done_ != started_) {
    if (!help(0)) hwy::Pause();
  }
}

bool Crew::help(int member) {
  Waiting seen = waiting_;
  const Waiting rest = member == 0 ? Waiting{seen.front, seen.back - 1} : Waiting{seen.front + 1, seen.back};
  if (seen.front == seen.back || !waiting_.compare_exchange_strong(seen, rest)) return false;
  const Work work = queue_[(member == 0 ? rest.back : seen.front) % queue_.size()];
  work.task(work.argument, member);
  ++done_;
  return true;
}

void Crew::serve(int member) {
  const FlushDenormals flush;
  // A block's work comes every few dozen microseconds, far sooner than a sleeping thread wakes.
  constexpr int kSpins = 4000;
  for (int idle = 0; !leaving_;) {
    const std::uint32_t seen = started_;
    if (help(member)) {
      idle = 0;
    } else if (++idle < kSpins) {
      hwy::Pause();
    } else if (const Waiting left = waiting_; left.front == left.back && !leaving_) {
      started_.wait(seen);
    }
  }
}

}  // namespace runnel::dsp
