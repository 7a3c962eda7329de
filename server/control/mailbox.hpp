#pragma once

#include <chrono>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <utility>
#include <vector>

namespace runnel::control {

/// How the network thread and the workers get things done on the control thread.
class Mailbox {
 public:
  void post(std::function<void()> errand) {
    const std::lock_guard lock(mutex_);
    errands_.push_back(std::move(errand));
    posted_.notify_one();
  }

  /// Control thread: runs what has been posted, waiting at most `patience` for the first.
  void run_errands(std::chrono::microseconds patience) {
    std::vector<std::function<void()>> errands;
    {
      std::unique_lock lock(mutex_);
      posted_.wait_for(lock, patience, [this] { return !errands_.empty(); });
      errands.swap(errands_);
    }
    for (auto& errand : errands) std::exchange(errand, nullptr)();
  }

 private:
  std::mutex mutex_;
  std::condition_variable posted_;
  std::vector<std::function<void()>> errands_;
};

}  // namespace runnel::control
