#include "server/engine/mixer.hpp"

#include <algorithm>

#include "server/engine/bus.hpp"
#include "server/engine/fading.hpp"
#include "server/engine/probe.hpp"
#include "server/engine/standing_voices.hpp"
#include "server/engine/voice_count.hpp"

namespace runnel::engine {
namespace {

// What a voice may spend without that counting towards a runaway.
constexpr std::int64_t kStepsForAFrame = 40;
constexpr std::int64_t kStepsForAStart = 400;

constexpr std::size_t kFewestToShed = 8;  // a smaller mix is likelier to be the parts of one sound
constexpr double kShedSeconds = 0.005;    // short, since the overload lasts until the fade is over

constexpr std::size_t kFewestToStand = 8;  // a smaller mix may yet be replaced by its last voice
constexpr unsigned kBlocksBetweenOffers = 16;

class Mixer final : public Cloning<Mixer, Cursor>, public Score {
 public:
  Mixer(const Stream& stream, const Context& context)
      : last_stop_(context.start), performs_((stream.traits & kPerforms) != 0) {
    now_ = context.origin;
    stream.enter(*this, context);
    // What sounds at once is opened at once, which for a whole piece means on a worker.
    if (!runtime().may_wait) return;
    admit(now_ + 1, [](Voice& /*voice*/, int /*at*/) { return true; });
    let_voices_stand();
    // A feeder that follows the transport knows nothing yet, and is asked again about the first frame.
    hurry_feeders(now_ + 1);
  }

  int pull(Block& out, int count) override { return pull_by_mixing(*this, out, count); }

  int mix(const Send& send, int offset, int count) override {
    if (performs_ && (runtime().released || runtime().fading_in)) cross_over();
    if (shedding > 0 && sounding() >= kFewestToShed) shed();
    if (++blocks_ % kBlocksBetweenOffers == 2) let_voices_stand();
    int length = standing_.empty() ? 0 : mix_standing(send, offset, count);
    const auto play = [&](Voice& voice, int at) {
      const std::int64_t fuel = runtime().fuel;
      const Later later(at);
      const int got = voice.source.mix(send, offset + at, count - at);
      runtime().fuel -= got / 64;
      refund(fuel, kStepsForAFrame * got);
      length = std::max(length, at + got);
      return !voice.source.ended();
    };
    voices_.keep_if([&](Voice& voice) { return play(voice, 0) || retire(voice); });
    admit(now_ + count, play);
    const std::int64_t at_least = is_waiting() ? count : frame_at(until_) - now_;
    length = static_cast<int>(std::clamp<std::int64_t>(at_least, length, count));
    now_ += length;
    hollow = is_down_to_one_voice();
    return length;
  }

  double stop() const override {
    if (is_waiting() || !standing_.empty()) return kNever;
    double stop = std::max(last_stop_, until_);
    for (const Voice* voice = voices_.end(); voice != voices_.begin() && stop != kNever;) {
      stop = std::max(stop, (--voice)->stop());
    }
    return stop - static_cast<double>(now_);
  }

  Source* remainder() override { return &voices_.front().source; }

  void describe(Probe& probe) const override {
    probe.note("voices", static_cast<double>(sounding()));
    if (is_waiting())
      probe.note("next voice in",
                 std::max(0.0, first_begin() - static_cast<double>(now_)) / runtime().settings.rate);
  }

 private:
  using Voice = MixedVoice;

  std::size_t sounding() const { return voices_.size() + standing_.size(); }

  void let_voices_stand() {
    if (sounding() >= kFewestToStand) standing_.take_from(voices_);
  }

  int mix_standing(const Send& send, int offset, int count) {
    standing_.mix(send, offset, count);
    if (runtime().skipping) runtime().fuel -= static_cast<std::int64_t>(standing_.size()) * (count / 64);
    return count;
  }

  /// On a swap, notes start and ring out as they are, and only the other voices fade.
  void cross_over() {
    const auto fade = runtime().released ? fading_out : fading_in;
    standing_.give_back(voices_);
    for (Voice& voice : voices_) {
      if (!voice.source.performs()) voice.source = fade(std::move(voice.source), runtime().fade_frames);
    }
    if (!runtime().released) return;
    drop_waiting();
    until_ = -kNever;
    performs_ = false;
  }

  /// The newest voices are the last.
  void shed() {
    standing_.give_back(voices_);
    const auto count = static_cast<std::size_t>(shedding * static_cast<double>(voices_.size()));
    const auto frames = static_cast<std::int64_t>(kShedSeconds * runtime().settings.rate);
    for (Voice* voice = voices_.end() - count; voice != voices_.end(); ++voice) {
      const std::int64_t fuel = runtime().fuel;
      voice->source = fading_out(std::move(voice->source), frames);
      refund(fuel, kStepsForAStart);
    }
  }

  /// Opens the voices that begin before the frame `end`, and keeps those that outlast `play`.
  template <class Play>
  void admit(std::int64_t end, Play play) {
    while (is_waiting() && frame_at(first_begin()) < end && !failed()) {
      Entry entry = take_first();
      Cue& cue = *entry.cue;
      const AtSite at_site(cue.site);
      if (!spend()) break;
      const std::int64_t fuel = runtime().fuel;
      cue.context.origin = std::max(frame_at(entry.begin), now_);
      const auto at = static_cast<int>(cue.context.origin - now_);
      if (cue.feeder) {
        entry.begin = cue.feeder->feed(*this, end);
        if (entry.begin != kNever && !failed()) insert(std::move(entry));
      } else if (Ref<const Stream> stream = reach(cue, at)) {
        Voice voice{open_voice(std::move(stream), cue.context, at), cue.context.origin, started_++};
        counted_.add();
        const bool goes_on = !voice.source.ended() && play(voice, at);
        if (goes_on || voice.source.position() > 0) refund(fuel, kStepsForAStart);
        if (goes_on || retire(voice)) voices_.push_back(std::move(voice));
      }
      contain_fault();
    }
  }

  static Source open_voice(Ref<const Stream> stream, const Context& context, int at) {
    const Later later(at);
    return {std::move(stream), context};
  }

  /// The stream to open for an entry whose time has come; null if it turned into other entries.
  Ref<const Stream> reach(Cue& cue, int at) {
    const Later later(at);
    Ref<const Stream> stream = std::move(cue.stream);
    while (stream->shape == Stream::Shape::kWrapper) {
      const AtSite at_site(stream->site);
      const double start = cue.context.start;
      stream = spend() ? stream->unwrap(cue.context) : empty_stream();
      if (cue.context.start > start && frame_at(cue.context.start) > cue.context.origin) {
        add(std::move(stream), cue.context);
        return nullptr;
      }
    }
    if (stream->shape != Stream::Shape::kMix) return stream;
    const AtSite at_site(stream->site);
    last_until(cue.context.start);
    stream->enter(*this, cue.context);
    return nullptr;
  }

  /// Always false, for the caller that asks whether to keep the voice.
  bool retire(const Voice& voice) {
    contain_fault();
    counted_.remove();
    last_stop_ = std::max(last_stop_, voice.stop());
    return false;
  }

  bool is_down_to_one_voice() const {
    if (voices_.size() != 1 || !standing_.empty() || is_waiting() || frame_at(until_) > now_) return false;
    const double stop = voices_.front().stop();
    return stop == kNever ? frame_at(last_stop_) <= now_ : last_stop_ <= stop;
  }

  Vector<Voice> voices_;
  StandingVoices standing_;
  VoiceCount counted_;
  std::uint64_t started_ = 0;
  unsigned blocks_ = 0;
  double last_stop_;  // of the voices that have ended
  bool performs_;
};

/// Holds a cursor that was opened early, for the one play it was opened for.
class OpenedAhead final : public Stream {
 public:
  OpenedAhead(const Stream& stream, const Context& context) : source_(&stream, context) {
    traits = stream.traits & ~(kSlow | kShifted);
    element = stream.element;
    site = stream.site;
  }

  Ref<Cursor> open(const Context& /*context*/) const override {
    // A copy of the sequence or mix that holds this shares it, and must find it unplayed.
    return make<Handover>(shared() ? Source(source_) : std::move(source_));
  }

 private:
  class Handover final : public Cloning<Handover, Cursor> {
   public:
    explicit Handover(Source source) : source_(std::move(source)) { hollow = true; }
    int pull(Block& out, int count) override { return source_.pull(out, count); }
    double stop() const override { return source_.stop(); }
    Value result() const override { return source_.result(); }
    Source* remainder() override { return &source_; }

   private:
    Source source_;
  };

  mutable Source source_;
};

}  // namespace

Ref<Cursor> open_mixer(const Stream& stream, const Context& context) { return make<Mixer>(stream, context); }

Ref<const Stream> opened_ahead(Ref<const Stream> stream, const Context& context) {
  // Under an ambience, what a stream sounds like depends on when it starts, which is not known yet.
  const bool can = runtime().may_wait && !runtime().settings.offline && !context.ambience;
  if (!can || (stream->traits & (kSlow | kShifted | kPerforms)) != kSlow) return stream;
  return make<OpenedAhead>(*stream, context);
}

}  // namespace runnel::engine
