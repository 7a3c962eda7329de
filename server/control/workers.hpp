#pragma once

#include <pthread.h>

#include <condition_variable>
#include <cstddef>
#include <deque>
#include <functional>
#include <mutex>
#include <vector>

namespace runnel::control {

/// Runs `work` on a stack deep enough for the most deeply nested piece, and waits. Rethrows.
void run_on_deep_stack(const std::function<void()>& work);

/// Threads for whatever may take long. A new one starts whenever all are busy, so a slow job holds up no
/// other until there are `most` of them.
class Workers {
 public:
  explicit Workers(std::size_t most) : most_(most) {}
  ~Workers() { finish(); }
  Workers(const Workers&) = delete;
  Workers& operator=(const Workers&) = delete;

  /// `job` must not throw. Only the control thread calls this.
  void run(std::function<void()> job);

  /// Drops the jobs that have not begun, and waits for the others.
  void finish();

 private:
  void serve();

  std::size_t most_;
  std::vector<pthread_t> threads_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<std::function<void()>> jobs_;
  std::size_t idle_ = 0;
  bool finishing_ = false;
};

}  // namespace runnel::control
