// What members do at a moment: taps, texts, joins and leaves.
#include <optional>

#include "server/ops/audience/support.hpp"
#include "server/ops/awaited.hpp"

namespace runnel::ops::audience {
namespace {

using EventKind = RoomEvent::Kind;

const Name kMemberField("member");
const Name kValueField("value");

class Events : public ElementCursor {
 public:
  bool next(Value& out) override {
    const Room* room = room_on_stage();
    const bool found = room != nullptr && find(*room, out);
    if (Awaited::Try* attempt = Awaited::present) {
      attempt->live = attempt->live || found;
      // With two sources dry, either may be the next to have news.
      const bool only_mine = member_ && !attempt->dry;
      if (!found && room != nullptr) attempt->counter = only_mine ? &room->logged(*member_) : &room->logged();
      attempt->dry = attempt->dry || !found;
    }
    return found;
  }

  Events(EventKind kind, std::uint64_t key, std::optional<MemberId> member)
      : kind_(kind),
        key_(key),
        member_(member),
        since_(room_on_stage() != nullptr ? the_room()->frame() : 0) {}

 private:
  /// A try that ran dry is made again from the same place. This bounds what a `filter` sees again.
  static constexpr std::uint64_t kLookBack = 512;

  bool find(const Room& room, Value& out) {
    const std::uint64_t end = member_ ? room.logged(*member_) : room.logged();
    const std::int64_t since = since_ != 0 ? since_ : runtime().first_frame;
    for (next_ = std::max(next_ + kLookBack, room.logged_before_block()) - kLookBack; next_ < end;) {
      const RoomEvent& event = room.log(next_++);
      if (!wants(event) || event.frame < since) continue;
      out =
          Record::of({{kMemberField, event.member},
                      {kValueField, event.kind == EventKind::kText ? Value(String::copy_of(event.text.view()))
                                                                   : Value(event.value)}});
      return true;
    }
    return false;
  }

  bool wants(const RoomEvent& event) const {
    const EventKind kind = event.kind == EventKind::kText ? EventKind::kTap : event.kind;
    return kind == kind_ && event.key == key_ && (!member_ || event.member == *member_);
  }

  EventKind kind_;
  std::uint64_t key_;
  std::optional<MemberId> member_;
  std::int64_t since_;
  std::uint64_t next_ = 0;
};

/// Taps and texts, of the member in the second argument if there is one.
class Inputs final : public Cloning<Inputs, Events> {
 public:
  explicit Inputs(Opening& opening)
      : Cloning(EventKind::kTap, Room::key(opening[0].text()),
                opening.size() > 1 ? std::optional(to_member(opening[1])) : std::nullopt) {}
};

template <EventKind kKind>
class Doorway final : public Cloning<Doorway<kKind>, Events> {
 public:
  explicit Doorway(Opening& /*opening*/) : Cloning<Doorway, Events>(kKind, 0, std::nullopt) {}
};

constexpr std::string_view kEnds = "never under `perform`; elsewhere, when no event is waiting";

const Operation kMemberEvents(
    kFamily,
    {.signature = "member-events name:string member:number -> stream",
     .ends = kEnds,
     .help = "One member's taps or texts, each a record of `member` and `value`: the button's index, or the "
             "text. `perform` plays them as they happen, also through `map`, `filter` and the like.",
     .example = "(audience (fn (m) (perform (fn (e) (* 0.1 (note c5 0.2))) (member-events \"hit\" m))))",
     .run = stream_of<Inputs, Holds::kAnything>,
     .traits = kLive | kAwaits});

const Operation kCrowdEvents(
    kFamily,
    {.signature = "crowd-events name:string -> stream",
     .ends = kEnds,
     .help = "Everyone's taps or texts, as `member-events` gives one member's.",
     .example = "(perform (fn (e) (* 0.1 (note (+ c5 (get \"value\" e)) 0.2))) (crowd-events \"hit\"))",
     .run = stream_of<Inputs, Holds::kAnything>,
     .traits = kLive | kAwaits});

const Operation kJoins(kFamily, {.signature = "crowd-joins -> stream",
                                 .ends = kEnds,
                                 .help = "An event with the field `member` for each who joins or comes back.",
                                 .example = "(perform (fn (e) (* 0.1 (note g5 0.2))) (crowd-joins))",
                                 .run = stream_of<Doorway<EventKind::kJoin>, Holds::kAnything>,
                                 .traits = kLive | kAwaits});

const Operation kLeaves(kFamily, {.signature = "crowd-leaves -> stream",
                                  .ends = kEnds,
                                  .help = "An event with the field `member` for each who leaves or is muted.",
                                  .example = "(perform (fn (e) (* 0.1 (note g3 0.2))) (crowd-leaves))",
                                  .run = stream_of<Doorway<EventKind::kLeave>, Holds::kAnything>,
                                  .traits = kLive | kAwaits});

}  // namespace
}  // namespace runnel::ops::audience
