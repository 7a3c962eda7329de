#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <limits>
#include <span>
#include <string_view>
#include <vector>

#include "server/engine/stage/latest.hpp"
#include "server/engine/stage/queue.hpp"
#include "shared/hash.hpp"

namespace runnel::engine {

/// Counted from 1. A member's seat is their number modulo the number of seats.
using MemberId = std::uint32_t;

/// Text of a bounded length, which can be copied on the audio thread.
template <std::size_t kBytes>
struct FixedText {
  static constexpr std::size_t kCapacity = kBytes;
  std::uint32_t length = 0;
  std::array<char, kBytes> characters{};

  std::string_view view() const { return {characters.data(), length}; }
  void assign(std::string_view text) { length = text.copy(characters.data(), kBytes); }
};

/// Something a member did. A room's state follows from these and their frames, and from the pieces.
struct RoomEvent {
  enum class Kind : std::uint8_t { kJoin, kLeave, kValue, kTap, kText };

  Kind kind = Kind::kJoin;
  MemberId member = 0;
  std::uint64_t key = 0;  // of the input's name
  double value = 0;
  std::int64_t frame = 0;  // at which it became visible
  FixedText<200> text{};
};

/// Something a piece sends to phones.
struct PhoneCue {
  enum class Kind : std::uint8_t { kColor, kText, kSound };

  Kind kind = Kind::kColor;
  MemberId member = 0;       // 0 for a group
  std::uint32_t groups = 1;  // it is for those whose number, modulo this, is `group`
  std::uint32_t group = 0;
  std::int64_t frame = 0;
  FixedText<360> json{};
};

/// The audience as pieces see it. It changes only in `advance`, between blocks, on the audio thread.
/// Workers that prepare a piece may read members and values meanwhile, but nothing else.
class Room {
 public:
  static constexpr std::size_t kInputs = 24;  // a member's; the one least lately set gives way
  static constexpr std::size_t kControls = 32;
  static constexpr std::uint64_t kLogged = 8192;
  static constexpr double kUnbounded = std::numeric_limits<double>::infinity();
  using ControlText = FixedText<1000>;
  using Layout = FixedText<kControls*(ControlText::kCapacity + 64)>;

  /// How the values of one input are read.
  struct Rule {
    double least = -kUnbounded;
    double most = kUnbounded;
    std::uint64_t since = 0;  // values from before this many events do not count
  };

  /// One input on the phones.
  struct Control {
    enum class Kind : std::uint8_t { kImplied, kMoved, kVoted, kTapped, kTyped };
    Kind kind = Kind::kImplied;
    std::uint64_t key = 0;
    double least = 0;
    double most = 1;
    std::uint64_t owner = 0;  // tells one playing of a piece from another
    ControlText json{};       // an object; empty for the second axis of a pad
  };

  explicit Room(std::size_t seats);

  static std::uint64_t key(std::string_view name) { return hash_text(name) | 1U; }
  std::size_t seats() const { return seats_.size(); }

  // The network's side, for one thread at a time.

  [[nodiscard]] bool post(const RoomEvent& event) { return arriving_.push(event); }

  /// How many of the events posted have been through a whole block of sound.
  std::uint64_t heard() const { return heard_; }
  bool take_cue(PhoneCue& cue) { return cues_.pop(cue); }
  std::uint64_t layout_version() const { return layout_version_.load(); }

  /// A JSON list of {round, control}.
  Layout layout() { return layout_.read(); }

  // What workers may read too.

  std::size_t count() const { return count_; }
  MemberId member(std::size_t index) const { return seats_[present_[index]].member; }

  /// Differs for each stay of each member; 0 for one who is not here.
  std::uint32_t visit(MemberId member) const {
    const Seat& seat = seats_[member % seats_.size()];
    return seat.member == member ? seat.visit : Relaxed<std::uint32_t>();
  }

  /// Changes whenever someone joins or leaves.
  std::uint64_t roll_version() const { return roll_version_; }

  /// Changes whenever a value may read differently: anyone's, or one member's.
  std::uint64_t version() const { return applied_ + rules_version_; }
  std::uint64_t version(MemberId member) const {
    return seats_[member % seats_.size()].changed + rules_version_;
  }

  Rule rule(std::uint64_t key) const;

  /// NaN when the member has not set it.
  double value(MemberId member, std::uint64_t key, const Rule& rule) const;

  // The audio thread's side.

  /// The one place where what was posted becomes visible. `frame` is the next to be rendered.
  void advance(std::int64_t frame);

  /// Before the first `advance`: each event is copied to `witness` with its frame, if there is room.
  void report_to(Queue<RoomEvent>& witness) { witness_ = &witness; }
  std::int64_t frame() const { return frame_; }

  /// The last kLogged joins, leaves, taps and texts are kept, and are numbered from 0.
  const std::uint64_t& logged() const { return logged_; }
  std::uint64_t logged_before_block() const { return logged_before_block_; }
  const RoomEvent& log(std::uint64_t number) const { return log_[number % kLogged]; }

  /// How many had been logged after this member's last.
  const std::uint64_t& logged(MemberId member) const { return seats_[member % seats_.size()].logged; }

  /// Puts a control on the phones, in place of any of its name, and gives a ticket for `keep`.
  /// An implied one replaces none, and shows only while no other kind does. 0 when there is no room.
  std::uint64_t show(const Control& control);

  /// A control stays for as long as this is called in every block. False once it is gone.
  bool keep(std::uint64_t ticket) {
    Shown& shown = shown_[ticket % kControls];
    if (shown.ticket != ticket || !shown.alive) return false;
    shown.kept_at = frame_;
    return true;
  }

  /// The same for one who only reads the input, and may not be back for `frames`. It keeps no declared
  /// control, and is content without one where its own piece has shown and withdrawn it.
  bool keep_implied(std::uint64_t ticket, std::uint64_t owner, std::int64_t frames) {
    Shown& shown = shown_[ticket % kControls];
    if (ticket == 0 || shown.ticket != ticket) return false;
    if (shown.control.kind != Control::Kind::kImplied) return shown.alive || shown.control.owner == owner;
    if (shown.kept_at < frame_ + frames) shown.kept_at = frame_ + frames;
    return shown.alive;
  }

  /// The ticket of the control of this name that is on the phones, or 0.
  std::uint64_t ticket_of(std::uint64_t key) const;

  template <class Visit>
  void for_each_control(Visit visit_control) const {
    for (const Shown& shown : shown_) {
      if (shown.alive) visit_control(shown.control);
    }
  }

  [[nodiscard]] bool send(const PhoneCue& cue) { return cues_.push(cue); }

 private:
  /// Written by the audio thread alone, and read by anyone.
  template <class T>
  class Relaxed {
   public:
    Relaxed() = default;
    Relaxed(const Relaxed& other) : value_(other) {}
    operator T() const { return value_.load(std::memory_order_relaxed); }
    void set(T value) { value_.store(value, std::memory_order_relaxed); }

   private:
    std::atomic<T> value_{};
  };

  struct Input {
    Relaxed<std::uint64_t> key;
    Relaxed<double> value;
    Relaxed<std::uint64_t> stamp;
  };

  struct Seat {
    Relaxed<MemberId> member;
    Relaxed<std::uint32_t> visit;
    Relaxed<std::uint64_t> changed;
    std::uint64_t logged = 0;
    std::uint32_t place = 0;  // in `present_`
    std::array<Input, kInputs> inputs;
  };

  /// Its rule outlives it, for the tails of a section and for a vote that is counted afterwards.
  struct Shown {
    Relaxed<std::uint64_t> ruled_key;
    Relaxed<double> least;
    Relaxed<double> most;
    Relaxed<std::uint64_t> since;
    std::uint64_t ticket = 0;
    std::int64_t kept_at = 0;
    bool alive = false;
    Control control;
  };

  void apply(RoomEvent& event);
  bool fit_to_control(RoomEvent& event) const;
  void join(Seat& seat, MemberId member);
  void leave(Seat& seat);
  void store(Seat& seat, const RoomEvent& event);
  void withdraw_lapsed_controls();
  void publish_layout();

  Queue<RoomEvent> arriving_;
  Queue<RoomEvent>* witness_ = nullptr;
  Queue<PhoneCue> cues_;
  Latest<Layout> layout_;
  std::atomic<std::uint64_t> layout_version_{0};
  Relaxed<std::uint64_t> heard_;

  std::vector<Seat> seats_;
  std::vector<Relaxed<std::uint32_t>> present_;
  Relaxed<std::size_t> count_;
  Relaxed<std::uint64_t> applied_;
  Relaxed<std::uint64_t> roll_version_;
  Relaxed<std::uint64_t> rules_version_;
  std::array<Shown, kControls> shown_;

  std::vector<RoomEvent> log_;
  std::uint64_t logged_ = 0;
  std::uint64_t logged_before_block_ = 0;
  std::uint32_t visits_ = 0;
  std::uint64_t tickets_ = 0;
  std::int64_t frame_ = 0;
  bool layout_changed_ = false;
  Layout draft_;
};

}  // namespace runnel::engine
