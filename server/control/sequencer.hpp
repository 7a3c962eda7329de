#pragma once

#include <chrono>
#include <cstdint>
#include <deque>
#include <exception>
#include <functional>
#include <list>
#include <memory>
#include <unordered_map>
#include <vector>

#include "server/control/overruling.hpp"
#include "server/control/task.hpp"

namespace runnel::control {

struct Daemon;

/// One request on its way through the sequencer.
struct Step {
  enum class State : std::uint8_t { kWaiting, kWorking, kDone };

  Task task;
  std::exception_ptr failure;  // also of a request that never became a task
  std::int64_t frame = 0;      // where its command landed

  State state = State::kWaiting;
  std::uint64_t order = 0;
  std::chrono::steady_clock::time_point began;
};

/// Decides when each request takes effect. Slow work runs on workers, side by side, and yet:
/// - one client's changes take effect in the order they were sent;
/// - the changes in a batch take effect on one sample or, if one of them fails, not at all;
/// - a play that is still being prepared gives way to a later play or stop of its slot, from any client;
/// - a question sees the client's earlier changes, unless they are slow, and none of its later ones.
///
/// The control thread owns it.
class Sequencer {
 public:
  using Reply = std::function<void(std::vector<Step>&)>;

  explicit Sequencer(Daemon& daemon) : daemon_(daemon) {}

  /// `reply` is called once, when all the steps have happened or failed.
  void add(std::uint64_t client, std::vector<Step> batch, Reply reply);

  /// For each kAccepted report.
  void accepted(std::int64_t frame);

  /// Moves on whatever was only waiting for time to pass.
  void advance_all();

  bool idle() const { return clients_.empty(); }

  /// Tells the work in hand to stop early.
  void cancel_all();

 private:
  struct Batch {
    std::uint64_t client = 0;
    std::vector<Step> steps;
    Reply reply;
    std::chrono::steady_clock::time_point arrived;
    bool changes = false;
    bool committed = false;  // also when it was refused
    std::size_t receipts_due = 0;
  };
  using BatchPointer = std::shared_ptr<Batch>;

  struct Client {
    std::list<BatchPointer> batches;  // those with something left to start or to commit
    std::size_t receipts_due = 0;
  };

  /// What stands before a step, among the same client's requests.
  struct Earlier {
    std::vector<std::function<void(Library&)>> stores;  // checked, but not yet committed
    bool unchecked_store = false;
    bool uncommitted = false;
  };

  void advance(std::uint64_t client_id);
  void advance_changes(const BatchPointer& batch, Client& client, Earlier& earlier);
  void advance_questions(const BatchPointer& batch, const Client& client, const Earlier& earlier);
  void begin(const BatchPointer& batch, Step& step, const Earlier& earlier);
  void note_ready(const Batch& batch);
  void commit(const BatchPointer& batch, Client& client);
  void apply(const BatchPointer& batch);
  static bool finished(const Batch& batch);

  Daemon& daemon_;
  std::unordered_map<std::uint64_t, Client> clients_;
  std::deque<std::pair<BatchPointer, Step*>> receipts_;  // commands on their way, in order
  std::uint64_t arrivals_ = 0;
  Overruling ready_;      // by batches that have nothing left to go wrong
  Overruling committed_;  // by those that have taken effect
};

}  // namespace runnel::control
