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

  /// Tasks that have not begun are dropped.
  ~Crew();
  Crew(const Crew&) = delete;
  Crew& operator=(const Crew&) = delete;

  int size() const { return static_cast<int>(threads_.size()) + 1; }

  /// A long task may then give up.
  bool is_leaving() const { return leaving_; }

  void start(Task task, void* argument);

  /// Returns when every task from `start` is done.
  void finish();

  /// For work that is not needed yet. Such tasks begin in order, so one may wait for an earlier one.
  void start_early(Task task, void* argument);

  /// Joins in until a task has set `done`.
  void help_until(const std::atomic<bool>& done);

  /// Returns when every task of either kind is done.
  void finish_all();

  /// For a task that waits for an earlier one.
  static void await(const std::atomic<bool>& done);

 private:
  /// Only the thread that hands out work adds to it, or takes from its back.
  class Queue {
   public:
    bool is_full() const { return added_ - done_ >= tasks_.size() / 2; }
    bool is_done() const { return added_ == done_; }
    bool is_empty() const;
    void add(Task task, void* argument);

    /// False if no task was run.
    bool run_one(int member, bool newest);

   private:
    struct Work {
      Task task;
      void* argument;
    };
    struct alignas(8) Waiting {
      std::uint32_t front;
      std::uint32_t back;
    };

    std::array<Work, 1024> tasks_{};
    std::uint32_t added_ = 0;
    alignas(64) std::atomic<Waiting> waiting_{};
    alignas(64) std::atomic<std::uint32_t> done_{0};
  };

  void wake();
  void serve(int member);

  Queue needed_;
  Queue early_;
  alignas(64) std::atomic<std::uint32_t> calls_{0};
  alignas(64) std::atomic<bool> leaving_{false};
  std::vector<std::thread> threads_;
};

}  // namespace runnel::dsp
