// A voice for each member, and what one member does.
#include "server/engine/bus.hpp"
#include "server/engine/fading.hpp"
#include "server/engine/mixer.hpp"
#include "server/ops/audience/support.hpp"

namespace runnel::ops::audience {

MemberId to_member(const Value& value) {
  const double number = value.is_numeric() ? value.number() : -1;
  if (number >= 0 && number <= UINT32_MAX && number == std::floor(number))
    return static_cast<MemberId>(number);
  fail("expected a member, such as `audience` hands its function, but got ", value);
  return 0;
}

namespace {

struct Stay {
  MemberId member;
  std::uint32_t visit;
  double fade_seconds;
};

class MemberVoice final : public Cloning<MemberVoice, Cursor> {
 public:
  MemberVoice(Source sound, const Stay& stay, double rate)
      : sound_(std::move(sound)), room_(the_room()), stay_(stay), rate_(rate) {}

  int pull(Block& out, int count) override { return pull_by_mixing(*this, out, count); }

  int mix(const Send& send, int at, int count) override {
    if (!leaving_ && room_->visit(stay_.member) != stay_.visit) {
      leaving_ = true;
      sound_ = fading_out(std::move(sound_), std::max<std::int64_t>(frame_at(stay_.fade_seconds * rate_), 1));
    }
    return sound_.mix(send, at, count);
  }

 private:
  Source sound_;
  const Room* room_;
  Stay stay_;
  double rate_;
  bool leaving_ = false;
};

/// The function is called only as the voice opens, so that a fault in it costs one voice.
class MemberSound final : public Stream {
 public:
  MemberSound(Ref<const Function> function, const Stay& stay) : function_(std::move(function)), stay_(stay) {
    traits = kLive;
  }

  Ref<Cursor> open(const Context& context) const override {
    const WithChance chance(context.seed);
    return make<MemberVoice>(Source((*function_)(stay_.member), context), stay_, context.rate);
  }

 private:
  Ref<const Function> function_;
  Stay stay_;
};

class Usher final : public Cloning<Usher, Feeder> {
 public:
  explicit Usher(Opening& opening)
      : function_(&opening[0].as<Function>()),
        context_(opening.context),
        fade_seconds_(opening.amount(1)),
        group_(Group::from(opening[2])),
        visits_(the_room() != nullptr ? the_room()->seats() : 0) {
    if (visits_.empty())
      warn("nobody can join: start runneld with --audience HOST:PORT, or render with --crowd N");
  }

  double feed(Score& score, std::int64_t end) override {
    const Room* room = the_room();
    if (room != nullptr && roll_.is_stale(room->roll_version())) seat_newcomers(*room, score);
    return static_cast<double>(end);
  }

 private:
  /// A rush is spread over blocks, so that it cannot make one of them late.
  static constexpr int kFramesForAStart = 4;

  void seat_newcomers(const Room& room, Score& score) {
    int allowance = runtime().may_wait ? INT32_MAX : 1 + runtime().frames / kFramesForAStart;
    group_.for_each(room, [&](MemberId member) {
      const std::uint32_t visit = room.visit(member);
      std::uint32_t& played = visits_[member % visits_.size()];
      if (visit == 0 || visit == played || allowance-- <= 0) return;
      played = visit;
      Context context = context_.branch(member);
      context.start = std::max(context.start, static_cast<double>(score.now()));
      score.add(make<MemberSound>(function_, Stay{member, visit, fade_seconds_}), std::move(context));
    });
    if (allowance < 0) roll_ = {};
  }

  Ref<const Function> function_;
  Context context_;
  double fade_seconds_;
  Group group_;
  Vector<std::uint32_t> visits_;  // for each seat, the last that was given a voice
  Freshness roll_;
};

constexpr Recipe kAudience{.enter = [](Opening& opening, Score& score) { score.add(make<Usher>(opening)); }};

const Operation kAudienceVoices(
    kFamily, {.signature = "audience f:fn {fade:signal=0.1 group:any} -> stream",
              .ends = "never",
              .help = "Plays `(f member)` for each member, from when they join until `fade` seconds after "
                      "they leave. A member is a whole number from 1.",
              .example = "(audience (fn (m) (* 0.01 (sine (member-input \"hz\" 220 m)))))",
              .run = stream_by<kAudience, Holds::kSound, Ends::kNotAtAll>,
              .traits = kLive | kLate | kWide});

class MemberInput final : public Sliding<MemberInput> {
 public:
  explicit MemberInput(Opening& opening)
      : Sliding(opening.amount(3) * opening.context.rate),
        room_(the_room()),
        key_(Room::key(opening[0].text())),
        member_(to_member(opening[2])),
        fallback_(opening.number(1)),
        least_(absent(opening[4]) ? -kNever : opening.number(4)),
        most_(absent(opening[5]) ? kNever : opening.number(5)),
        value_(fallback_),
        slider_(opening[0], fallback_, least_, most_) {}

  double target() {
    slider_.keep(is_read_now_and_then());
    if (room_ != nullptr && freshness_.is_stale(room_->version(member_))) {
      const double set = room_->value(member_, key_, room_->rule(key_));
      value_ = std::isnan(set) ? fallback_ : std::min(std::max(set, least_), most_);
    }
    return value_;
  }

 private:
  const Room* room_;
  std::uint64_t key_;
  MemberId member_;
  double fallback_;
  double least_;
  double most_;
  double value_;
  Freshness freshness_;
  ImpliedSlider slider_;
};

const Operation kMemberInput(
    kFamily,
    {.signature = "member-input name:string default:signal member:number "
                  "{smooth:signal=0.02 min:signal max:signal} -> stream",
     .ends = "never",
     .help = "One member's live value, within its control's range and min and max. It slides to each new "
             "value over `smooth` seconds. Where no controls are declared, phones show a slider for it.",
     .example = "(audience (fn (m) (* 0.01 (sine (member-input \"hz\" 220 m {min 100 max 800})))))",
     .run = stream_of<MemberInput, Holds::kSound, Ends::kNotAtAll>,
     .traits = kLive});

}  // namespace
}  // namespace runnel::ops::audience
