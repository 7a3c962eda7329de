// The rooms and delays that the notes of one `perform` share.
#include "server/engine/bus.hpp"
#include "server/ops/patterns/dirt/desk.hpp"
#include "server/ops/patterns/dirt/dirt.hpp"
#include "server/ops/patterns/values.hpp"

namespace runnel::ops::patterns {
namespace {

const Name kDeskField("desk");
const Name kVoices("voices");
const Name kDecay("decay");
const Name kMix("mix");
const Name kFeedback("feedback");
const Name kLevel("level");
const Name kMax("max");

/// An instrument whose events are told of the desk.
class Seated final : public Function {
 public:
  Seated(Value instrument, Ref<Desk> desk) : instrument_(std::move(instrument)), desk_(std::move(desk)) {
    traits = instrument_.traits() & ~kUsesDesk;
  }
  Value call(Arguments arguments) const override {
    return instrument_.as<Function>()(as_record(arguments[0])->with(kDeskField, desk_));
  }
  Identity identify() const override { return engine::identify(instrument_); }

 private:
  Value instrument_;
  Ref<Desk> desk_;
};

/// What is sent to an effect, or one of its settings, as a stream.
class Tap final : public Stream {
 public:
  Tap(Ref<const Desk> desk, Ref<const Aux> aux, const Setting* setting)
      : desk_(std::move(desk)), aux_(std::move(aux)), setting_(setting) {
    traits = setting == nullptr ? kLive | kWide : kLive;
    element = setting == nullptr ? Element::kSound : Element::kExact;
    endless = true;
  }
  Ref<Cursor> open(const Context& context) const override { return make<Tapping>(*this, context.origin); }

 private:
  class Tapping final : public Cloning<Tapping, Cursor> {
   public:
    Tapping(const Tap& tap, std::int64_t frame)
        : desk_(tap.desk_), aux_(tap.aux_), setting_(tap.setting_), frame_(frame) {}

    int pull(Block& out, int count) override {
      const std::int64_t at = frame_ - desk_->now;
      if (setting_ == nullptr && at >= 0 && at + count <= Desk::kPiece) {
        out.copy(aux_->sent, static_cast<int>(at), count);
      } else if (setting_ == nullptr || frame_ >= setting_->since) {
        out.write_constant(setting_ == nullptr ? 0 : setting_->after);
      } else {
        double* values = out.write_doubles();
        for (int i = 0; i < count; ++i) values[i] = setting_->at(frame_ + i);
      }
      frame_ += count;
      return count;
    }

   private:
    Ref<const Desk> desk_;
    Ref<const Aux> aux_;
    const Setting* setting_;
    std::int64_t frame_;
  };

  Ref<const Desk> desk_;
  Ref<const Aux> aux_;
  const Setting* setting_;  // in the aux
};

/// Only what the effect adds.
Value wet_sound(const Ref<Desk>& desk, const Ref<Aux>& aux) {
  const auto tap = [&](const Setting* setting) { return Value(make<Tap>(desk, aux, setting)); };
  if (aux->effect == Aux::Effect::kRoom)
    return builtin("reverb", tap(nullptr), Record::of({{kDecay, tap(&aux->seconds)}, {kMix, 1.0}}));
  const Value echoed = builtin("echo", tap(&aux->seconds), tap(nullptr),
                               Record::of({{kFeedback, tap(&aux->feedback)}, {kLevel, 1.0}, {kMax, 4.0}}));
  return builtin("sub", echoed, tap(nullptr));
}

class Orbits final : public Cloning<Orbits, Cursor> {
 public:
  explicit Orbits(Opening& opening)
      : desk_(make<Desk>()), context_(opening.context), frame_(context_.origin) {
    const Value instrument = make<Seated>(opening[0], desk_);
    notes_ =
        Source(builtin("perform", instrument, opening[1], Record::of({{kVoices, opening[2]}})), context_);
  }

  int pull(Block& out, int count) override { return pull_by_mixing(*this, out, count); }

  int mix(const Send& send, int at, int count) override {
    int done = 0;
    for (bool goes_on = true; goes_on && done < count;) {
      const Later later(done);
      const int wanted = std::min(count - done, Desk::kPiece);
      const int got = mix_piece(send, at + done, wanted);
      goes_on = got == wanted;
      done += got;
    }
    return done;
  }

  double stop() const override {
    return notes_.stop_position() - static_cast<double>(frame_ - context_.origin);
  }

 private:
  /// An effect, which runs only from the first sound sent to it until it has rung out.
  struct Return {
    Source wet;
    std::int64_t last_heard = 0;
  };

  int mix_piece(const Send& send, int at, int count) {
    desk_->now = frame_;
    for (const Ref<Aux>& aux : desk_->auxes()) {
      aux->sent.write_constant(0);
      aux->first_sent = Aux::kUnused;
    }
    int length = 0;
    if (!notes_.ended()) length = notes_.mix(send, at, count);
    returns_.resize(desk_->auxes().size());
    for (std::size_t i = 0; i < returns_.size(); ++i)
      length = std::max(length, ring(returns_[i], desk_->auxes()[i], send, at, count));
    frame_ += length;
    return failed() ? 0 : length;
  }

  int ring(Return& effect, const Ref<Aux>& aux, const Send& send, int at, int count) {
    int skipped = 0;
    if (effect.wet.ended()) {
      if (aux->first_sent == Aux::kUnused) return 0;
      Context context = context_;
      context.origin = aux->first_sent;
      context.start = static_cast<double>(context.origin);
      effect.wet = Source(wet_sound(desk_, aux), context);
      skipped = static_cast<int>(aux->first_sent - frame_);
    }
    const Later later(skipped);
    Block wet(count - skipped);
    const int got = effect.wet.pull_singles(wet, count - skipped);
    note_sound(effect, wet, frame_ + skipped, got);
    note_sound(effect, aux->sent, frame_, aux->first_sent == Aux::kUnused ? 0 : count);
    effect.last_heard = std::max(effect.last_heard, frame_ + skipped - effect.wet.position() + got);
    const double silence = 0.3 + (aux->effect == Aux::Effect::kDelay ? aux->seconds.after : 0);
    const std::int64_t left = effect.last_heard + frame_at(silence * context_.rate) - frame_ - skipped;
    const auto length = static_cast<int>(std::clamp<std::int64_t>(left, 0, got));
    send.add(wet, at + skipped, length);
    if (skipped + length < count) effect.wet = {};
    return skipped + length;
  }

  static void note_sound(Return& effect, const Block& sound, std::int64_t frame, int count) {
    constexpr float kInaudible = 1e-5F;
    for (int c = 0; c < sound.channels(); ++c) {
      int last = count - 1;
      while (last >= 0 && std::abs(sound.singles(c)[last]) < kInaudible) --last;
      if (last >= 0) effect.last_heard = std::max(effect.last_heard, frame + last);
    }
  }

  Ref<Desk> desk_;
  Context context_;
  Source notes_;
  Vector<Return> returns_;  // one for each aux of the desk
  std::int64_t frame_;
};

}  // namespace

Value perform_at_desk(const Call& call) { return stream_of<Orbits, Holds::kSound>(call); }

}  // namespace runnel::ops::patterns
