#pragma once

#include <atomic>
#include <exception>
#include <functional>
#include <nlohmann/json_fwd.hpp>
#include <vector>

#include "server/control/daemon.hpp"
#include "server/control/sequencer.hpp"

namespace runnel::control {

struct Call;

/// The control thread: requests come in, commands go to the stage, and answers go back.
class Service {
 public:
  /// One for each call, in order: a result, or else a failure.
  using Reply =
      std::function<void(std::vector<nlohmann::json> results, std::vector<std::exception_ptr> failures)>;

  explicit Service(Daemon& daemon) : daemon_(daemon), sequencer_(daemon) {}
  ~Service();
  Service(const Service&) = delete;
  Service& operator=(const Service&) = delete;

  /// Any thread. A batch of at least one call, all from one caller; `reply` is called once.
  void submit(std::vector<Call> calls, Reply reply);

  /// Any thread. Throws RequestError if `submit` would now refuse so many calls, which saves reading them.
  void check_room(std::size_t calls) const;

  /// The control thread calls this again and again; it waits a few milliseconds at most.
  void turn();

 private:
  void start(const std::vector<Call>& calls, Reply reply);

  Daemon& daemon_;
  Sequencer sequencer_;
  std::atomic<std::size_t> pending_{0};
};

}  // namespace runnel::control
