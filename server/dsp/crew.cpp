#include "server/dsp/crew.hpp"

#include <hwy/cache_control.h>

#include <algorithm>

#include "server/dsp/denormals.hpp"

namespace runnel::dsp {
namespace {

// A block's work comes every few dozen microseconds, far sooner than a sleeping thread wakes.
constexpr int kSpins = 4000;

/// After long enough, the thread that is waited for is probably waiting for this processor.
void pause(int& spins) {
  if (++spins % kSpins != 0) return hwy::Pause();
  std::this_thread::yield();
}

}  // namespace

bool Crew::Queue::is_empty() const {
  const Waiting waiting = waiting_;
  return waiting.front == waiting.back;
}

void Crew::Queue::add(Task task, void* argument) {
  ++added_;
  tasks_[waiting_.load().back % tasks_.size()] = {task, argument};
  for (Waiting seen = waiting_; !waiting_.compare_exchange_weak(seen, {seen.front, seen.back + 1});) {
  }
}

bool Crew::Queue::run_one(int member, bool newest) {
  Waiting seen = waiting_;
  const Waiting rest = newest ? Waiting{seen.front, seen.back - 1} : Waiting{seen.front + 1, seen.back};
  if (seen.front == seen.back || !waiting_.compare_exchange_strong(seen, rest)) return false;
  const Work work = tasks_[(newest ? rest.back : seen.front) % tasks_.size()];
  work.task(work.argument, member);
  ++done_;
  return true;
}

Crew::Crew(int size) {
  // More threads than processors would spin against each other.
  const int useful = std::min(size, static_cast<int>(std::max(1U, std::thread::hardware_concurrency())));
  for (int member = 1; member < useful; ++member) threads_.emplace_back([this, member] { serve(member); });
}

Crew::~Crew() {
  leaving_ = true;
  wake();
  for (std::thread& thread : threads_) thread.join();
}

void Crew::start(Task task, void* argument) {
  if (needed_.is_full()) finish();
  needed_.add(task, argument);
  wake();
}

void Crew::finish() {
  // The others take the oldest, so that from block to block a task tends to find its data in the cache.
  for (int spins = 0; !needed_.is_done();) {
    if (!needed_.run_one(0, true)) pause(spins);
  }
}

void Crew::start_early(Task task, void* argument) {
  if (early_.is_full()) finish_all();
  early_.add(task, argument);
  wake();
}

void Crew::help_until(const std::atomic<bool>& done) {
  for (int spins = 0; !done;) {
    if (!early_.run_one(0, false)) pause(spins);
  }
}

void Crew::finish_all() {
  finish();
  for (int spins = 0; !early_.is_done();) {
    if (!early_.run_one(0, false)) pause(spins);
  }
}

void Crew::await(const std::atomic<bool>& done) {
  for (int spins = 0; !done;) pause(spins);
}

void Crew::wake() {
  ++calls_;
  calls_.notify_all();
}

void Crew::serve(int member) {
  const FlushDenormals flush;
  for (int idle = 0;;) {
    const std::uint32_t seen = calls_;
    if (leaving_) return;
    if (needed_.run_one(member, false) || early_.run_one(member, false)) {
      idle = 0;
    } else if (++idle < kSpins) {
      hwy::Pause();
    } else if (needed_.is_empty() && early_.is_empty()) {
      calls_.wait(seen);
    }
  }
}

}  // namespace runnel::dsp
