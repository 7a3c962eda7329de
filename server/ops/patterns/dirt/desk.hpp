#pragma once

#include "server/ops/patterns/dirt/hit.hpp"

namespace runnel::ops::patterns {

/// A setting of an effect, which a note changes from its own first frame on.
struct Setting {
  double before = 0;
  double after = 0;
  std::int64_t since = 0;

  double at(std::int64_t frame) const { return frame < since ? before : after; }
  void set(double value, std::int64_t frame);
};

/// What the notes of an orbit have sent to one of its effects.
struct Aux final : Object {
  enum class Effect : std::uint8_t { kRoom, kDelay };
  static constexpr std::int64_t kUnused = INT64_MAX;

  Aux(Effect kind, std::int64_t number);

  const Effect effect;
  const std::int64_t orbit;
  Setting seconds;  // of the room's decay, or between echoes
  Setting feedback;

  // For the piece of a block that is being made.
  Block sent;
  std::int64_t first_sent = kUnused;
};

/// What the notes of one `perform` share. It reaches `dirt` in the event, where it passes for a function.
class Desk final : public Function {
 public:
  /// A note is mixed before the later one that cuts it is known. So sound is made in pieces this short,
  /// and a note always begins to fade this long after it was cut.
  static constexpr int kPiece = 64;

  /// Shared by the desk and the latest note of a cut group.
  struct Choke final : Object {
    double group = 0;
    std::int64_t began = 0;
    std::int64_t cut_at = INT64_MAX;
  };

  static Desk* of(const Hit& hit);
  Value call(Arguments /*arguments*/) const override { return {}; }

  /// Cuts the earlier notes of a group.
  Ref<Choke> join_group(double group, std::int64_t frame);

  /// Null, with a fault, when there are too many orbits.
  Ref<Aux> aux(Aux::Effect effect, std::int64_t orbit);
  const Vector<Ref<Aux>>& auxes() const { return auxes_; }

  /// True the first time that it is asked about `key`.
  bool is_news(std::uint64_t key) const;

  std::int64_t now = 0;  // the frame at which the piece begins

 private:
  Vector<Ref<Choke>> chokes_;
  Vector<Ref<Aux>> auxes_;
  mutable Vector<std::uint64_t> reported_;
};

/// The sound of a hit, in its cut group and sending to its orbit.
Value routed(const Hit& hit, const Value& sound);

}  // namespace runnel::ops::patterns
