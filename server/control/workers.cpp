#include "server/control/workers.hpp"

#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <cstdint>
#include <future>
#include <optional>

#include "shared/error.hpp"

namespace runnel::control {
namespace {

constexpr std::size_t kStackBytes = std::size_t{16} << 20U;
constexpr int kNiceness = 3;

// std::thread has no say in the size of its stack.
std::optional<pthread_t> start_thread(void* (*body)(void*), void* argument) {
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, kStackBytes);
  pthread_t thread{};
  const int error = pthread_create(&thread, &attributes, body, argument);
  pthread_attr_destroy(&attributes);
  return error == 0 ? std::optional(thread) : std::nullopt;
}

/// The part of a worker's stack that no ordinary job reaches.
class DeepStack {
 public:
  DeepStack() {
    pthread_attr_t attributes;
    if (pthread_getattr_np(pthread_self(), &attributes) != 0) return;
    void* deepest = nullptr;
    std::size_t bytes = 0;
    pthread_attr_getstack(&attributes, &deepest, &bytes);
    pthread_attr_destroy(&attributes);
    const auto* here = static_cast<std::byte*>(__builtin_frame_address(0));
    const auto unused = static_cast<std::size_t>(here - static_cast<std::byte*>(deepest));
    words_ = static_cast<std::uintptr_t*>(deepest);
    size_ = (unused - kKeptBytes) / sizeof(*words_);
  }

  /// Gives back the pages that deep recursion has touched. Each worker would otherwise keep megabytes for
  /// good.
  void release() const {
    if (words_ != nullptr && was_entered()) madvise(words_, size_ * sizeof(*words_), MADV_DONTNEED);
  }

 private:
  static constexpr std::size_t kKeptBytes = std::size_t{256} << 10U;
  static constexpr std::size_t kWatchedWords = 4096;

  /// Fresh and released pages hold zeros, and calls that pass through leave their return addresses.
  __attribute__((no_sanitize("address"))) bool was_entered() const {
    std::uintptr_t traces = 0;
    for (std::size_t i = 1; i <= kWatchedWords; ++i) traces |= words_[size_ - i];
    return traces != 0;
  }

  std::uintptr_t* words_ = nullptr;
  std::size_t size_ = 0;
};

}  // namespace

void run_on_deep_stack(const std::function<void()>& work) {
  std::packaged_task<void()> task(work);
  const auto body = [](void* argument) -> void* {
    (*static_cast<std::packaged_task<void()>*>(argument))();
    return nullptr;
  };
  const std::optional<pthread_t> thread = start_thread(body, &task);
  if (!thread) throw Error("cannot start a thread");
  pthread_join(*thread, nullptr);
  task.get_future().get();
}

void Workers::run(std::function<void()> job) {
  const std::lock_guard lock(mutex_);
  if (jobs_.size() >= idle_ && threads_.size() < most_) {
    const auto body = [](void* self) -> void* {
      static_cast<Workers*>(self)->serve();
      return nullptr;
    };
    if (const std::optional<pthread_t> thread = start_thread(body, this)) threads_.push_back(*thread);
    if (threads_.empty()) throw Error("cannot start a thread");
  }
  jobs_.push_back(std::move(job));
  changed_.notify_one();
}

void Workers::finish() {
  {
    const std::lock_guard lock(mutex_);
    finishing_ = true;
  }
  changed_.notify_all();
  for (const pthread_t thread : threads_) pthread_join(thread, nullptr);
  threads_.clear();
  jobs_.clear();
}

void Workers::serve() {
  pthread_setname_np(pthread_self(), "runnel-worker");
  // Busy workers must not starve an audio thread that was refused real-time priority.
  setpriority(PRIO_PROCESS, gettid(), getpriority(PRIO_PROCESS, gettid()) + kNiceness);
  const DeepStack deep_stack;

  std::unique_lock lock(mutex_);
  while (true) {
    ++idle_;
    changed_.wait(lock, [this] { return finishing_ || !jobs_.empty(); });
    --idle_;
    if (finishing_) return;
    std::function<void()> job = std::move(jobs_.front());
    jobs_.pop_front();
    lock.unlock();
    job();
    job = nullptr;
    deep_stack.release();
    lock.lock();
  }
}

}  // namespace runnel::control
