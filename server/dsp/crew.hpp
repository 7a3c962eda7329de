#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <thread>
#include <vector>

namespace runnel::dsp {

/// Threads that share the arithmetic of an offline render. One thread hands out work and joins in.
class Crew {
 public:
  /// `member` is from 0 to size() - 1, and no two tasks run at once with the same.
  using Task = void (*)(void* argument, int member);

  explicit Crew(int size);
  ~Crew();
  Crew(const Crew&) = delete;
  Crew& operator=(const Crew&) = delete;

  int size() const { return static_cast<int>(threads_.size()) + 1; }

  void start(Task task, void* argument);

  /// Returns when every task started so far is done.
  void finish();

 private:
  struct Work {
    Task task;
    void* argument;
  };

  /// The thread that hands out work takes from the back and the others from the front, so that from block
  /// to block a task tends to find its data in the cache.
  struct alignas(8) Waiting {
    std::uint32_t front;
    std::uint32_t back;
  };

  bool help(int member);
  void serve(int member);

  std::array<Work, 1024> queue_{};
  alignas(64) std::atomic<std::uint32_t> started_{0};
  std::atomic<Waiting> waiting_{};
  alignas(64) std::atomic<std::uint32_t> done_{0};
  std::atomic<bool> leaving_{false};
  std::vector<std::thread> threads_;
};

}  // namespace runnel::dsp
