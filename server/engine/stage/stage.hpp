#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "server/engine/stage/command.hpp"
#include "server/engine/stage/latest.hpp"
#include "server/engine/stage/master.hpp"
#include "server/engine/stage/queue.hpp"
#include "server/engine/stage/schedule.hpp"
#include "server/engine/stage/slot.hpp"
#include "server/engine/stage/transport.hpp"

namespace runnel::engine {

struct StageLimits {
  std::size_t slots = 1024;
  std::size_t commands = 4096;  // on their way to the audio thread; as many again may wait for their frame
};

/// The stage as it was after a block.
struct Figures {
  std::int64_t frame = 0;  // the next to be rendered
  double cycle = 0;
  double cycles_per_second = Tempo{}.cycles_per_second;
  double volume = 1;
  double load = 0;  // the share of real time spent rendering, averaged
  int voices = 0;
  std::uint64_t late_commands = 0;
  std::uint64_t limited_frames = 0;
};

/// The audio thread's side of the daemon. It takes commands between blocks, cuts each block wherever
/// something is due, mixes the slots, and hands back what it has finished with.
class Stage {
 public:
  explicit Stage(double rate, const StageLimits& limits = {}, std::int64_t first_frame = 0);

  double rate() const { return rate_; }

  // The control thread's side.

  /// Queues all of the commands, to be taken in one block, or none when there is no room.
  [[nodiscard]] bool submit(std::span<const Command> batch);

  /// No report is ever dropped: while the queue is full, they wait on the stage.
  bool take_report(Report& report) { return reports_.pop(report); }

  /// At least as new as every report taken so far.
  Figures figures() { return figures_.read(); }

  // The audio thread's side.

  std::int64_t frame() const { return frame_; }

  /// Fills `output`; both have one pointer a channel, and at most kMaxChannels of them.
  void process(std::span<const float* const> input, std::span<float* const> output, int frames);

  /// Tells it how long the last block of `frames` took; the stage itself reads no clock.
  void account(double seconds, int frames);

 private:
  void take_commands();
  std::int64_t accept(const Command& command);
  void apply_due();
  void apply(const Command& command);
  void apply(const Play& play, bool timed);
  void apply(const Stop& stop, bool timed);
  void unschedule(const Stop& stop, bool everything);
  Slot* find(SlotKey key);
  Slot* find_or_open(SlotKey key);
  std::int64_t next_cut() const;
  void render(std::span<const float* const> input, std::span<float* const> output, int offset, int frames);
  void publish_figures();
  void send_reports(std::int64_t block_start);
  bool send_news_of(Track& track);

  double rate_;
  Queue<Command> commands_;
  Queue<Report> reports_;
  Latest<Figures> figures_;

  std::int64_t frame_ = 0;
  Schedule schedule_;
  Transport transport_;
  Master master_;
  std::vector<Slot> slots_;             // never grows past what was reserved
  std::vector<std::int64_t> receipts_;  // likewise; where this block's commands land
  RetiredTracks retired_;
  double load_ = 0;
  std::int64_t next_overload_report_ = 0;
  std::uint64_t late_commands_ = 0;
};

}  // namespace runnel::engine
