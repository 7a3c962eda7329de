#pragma once

// What the audience's operations share.

#include "server/dsp/arrays.hpp"
#include "server/engine/host.hpp"
#include "server/engine/room.hpp"
#include "server/ops/support.hpp"

namespace runnel::ops::audience {

inline constexpr std::string_view kFamily = "Audience";

/// Null where nobody can join. A worker may only read members and values from it.
inline Room* the_room() { return runtime().host.room(); }

/// The room, if this thread is the one that plays the piece.
inline Room* room_on_stage() {
  const Runtime& state = runtime();
  return state.block != 0 && (state.settings.offline || !state.may_wait) ? the_room() : nullptr;
}

inline std::uint64_t this_playing() { return runtime().settings.seed * kGoldenStep + runtime().first_frame; }

/// A member's number; 0 stands for nobody. Anything else is a fault.
MemberId to_member(const Value& value);

/// Members whose number, modulo `of`, is `index`.
struct Group {
  std::uint32_t of = 1;
  std::uint32_t index = 0;

  /// From "all", what `crowd-group` gives, or an absent option.
  static Group from(const Value& value);

  template <class Visit>
  void for_each(const Room& room, Visit visit) const {
    for (std::size_t i = 0, count = room.count(); i < count; ++i) {
      if (const MemberId member = room.member(i); of == 1 || member % of == index) visit(member);
    }
  }
};

/// Asks for a slider for an input that is read but not declared, so that the shortest piece can be played.
class ImpliedSlider {
 public:
  /// `least` and `most` may be infinite.
  ImpliedSlider(Value name, double start, double least, double most)
      : name_(std::move(name)), start_(start), least_(least), most_(most) {}

  /// At every read. One that is read now and then, as by `hold`, must not flicker in between.
  void keep(bool now_and_then) {
    constexpr double kLongestPause = 10;
    Room* room = room_on_stage();
    if (room == nullptr) return;
    const auto frames = static_cast<std::int64_t>(now_and_then ? kLongestPause * runtime().settings.rate : 0);
    if (!room->keep_implied(ticket_, this_playing(), frames))
      room->keep_implied(ticket_ = show(*room), this_playing(), frames);
  }

 private:
  std::uint64_t show(Room& room) const;

  Value name_;
  double start_;
  double least_;
  double most_;
  std::uint64_t ticket_ = 0;
};

/// A cursor that slides in a straight line to whatever `double Self::target()` says, once in each pull.
template <class Self>
class Sliding : public Cloning<Self, Cursor> {
 public:
  explicit Sliding(double frames) : frames_(std::max<std::int64_t>(frame_at(frames), 1)), done_(frames_) {}

  int pull(Block& out, int count) override {
    now_and_then_ = count == 1;
    listen();
    if (done_ == frames_) {
      out.write_constant(target_);
      return count;
    }
    const auto sliding = static_cast<int>(std::min<std::int64_t>(count, frames_ - done_));
    float* numbers = out.write_singles();
    dsp::ramp(numbers, target_, slope_, static_cast<double>(done_ + 1 - frames_), sliding);
    std::fill(numbers + sliding, numbers + count, static_cast<float>(target_));
    done_ += sliding;
    return count;
  }

  /// What reads it now and then, as `hold` does, would take for ever to get through a slide.
  bool next(Value& out) override {
    const std::int64_t now = runtime().moment.frame + runtime().offset;
    now_and_then_ = true;
    listen();
    done_ = now == std::exchange(last_read_, now) + 1 ? std::min(done_ + 1, frames_) : frames_;
    out = value();
    return true;
  }

  std::int64_t skip(std::int64_t count) override {
    done_ = std::min(done_ + count, frames_);
    return count;
  }

 protected:
  bool is_read_now_and_then() const { return now_and_then_; }

 private:
  double value() const { return target_ + slope_ * static_cast<double>(done_ - frames_); }

  void listen() {
    const double wanted = static_cast<Self*>(this)->target();
    if (std::exchange(started_, true) && wanted != target_) {
      slope_ = (wanted - value()) / static_cast<double>(frames_);
      done_ = 0;
    }
    target_ = wanted;
  }

  std::int64_t frames_;
  std::int64_t done_;
  std::int64_t last_read_ = -2;
  double target_ = 0;
  double slope_ = 0;
  bool started_ = false;
  bool now_and_then_ = false;
};

/// Says when what was worked out from the room has to be worked out again.
class Freshness {
 public:
  bool is_stale(std::uint64_t version) { return std::exchange(version_, version) != version; }

 private:
  std::uint64_t version_ = UINT64_MAX;
};

}  // namespace runnel::ops::audience
