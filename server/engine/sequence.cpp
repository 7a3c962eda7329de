#include "server/engine/sequence.hpp"

#include <algorithm>
#include <optional>

#include "server/engine/bus.hpp"
#include "server/engine/fading.hpp"
#include "server/engine/probe.hpp"
#include "server/engine/vector.hpp"
#include "server/engine/voice_count.hpp"

namespace runnel::engine {
namespace {

/// Gathers a sequence's block. Parts that follow each other exactly are joined, whatever their elements;
/// only an overlap or a gap calls for a bus.
class Gatherer {
 public:
  Gatherer(Block& out, int frames) : out_(&out), frames_(frames) {}
  Gatherer(const Send& send, int offset) : send_(send), offset_(offset) {}

  int take(Source& source, int at, int count) {
    const Later later(at);
    if (send_.bus == nullptr && at != filled_) use_bus();
    if (send_.bus != nullptr) return source.mix(send_, offset_ + at, count);
    if (filled_ == 0) return filled_ = source.pull(*out_, count);
    Block block(count);
    const int got = source.pull(block, count);
    out_->append(filled_, block, got);
    filled_ += got;
    return got;
  }

  void use_bus() {
    if (send_.bus != nullptr) return;
    send_.bus = &own_bus_.emplace(frames_);
    send_.add(*out_, 0, filled_);
  }

  void finish(int length) {
    if (length > filled_) use_bus();
    if (own_bus_) own_bus_->finish(*out_);
  }

 private:
  Block* out_ = nullptr;
  int frames_ = 0;
  int filled_ = 0;
  Send send_;
  int offset_ = 0;
  std::optional<Bus> own_bus_;
};

class Sequence final : public Cloning<Sequence, Cursor> {
 public:
  Sequence(const Stream& stream, const Context& context)
      : now_(context.origin),
        origin_(context.origin),
        stop_(context.start),
        performs_((stream.traits & kPerforms) != 0) {
    if (Ref<Parts> parts = stream.parts(context)) levels_.push_back({std::move(parts), context, stream.site});
    // Starting the first part here lets a worker do its slow work.
    if (runtime().may_wait && (traits_ahead() & kSlow) != 0) start_next(now_);
  }

  int pull(Block& out, int count) override {
    Gatherer gatherer(out, count);
    const int length = run(gatherer, count);
    gatherer.finish(length);
    return length;
  }

  int mix(const Send& send, int at, int count) override {
    Gatherer gatherer(send, at);
    return run(gatherer, count);
  }

  double stop() const override {
    return levels_.empty() ? current_stop() - static_cast<double>(now_) : kNever;
  }
  Value result() const override { return current_.result(); }
  Source* remainder() override { return &current_; }

  void describe(Probe& probe) const override {
    if (levels_.empty()) return;
    probe.note("advance", levels_.back().site);
    levels_.back().parts->describe(probe);
  }

 private:
  struct Level {
    Owned<Parts> parts;
    Context context;
    Site site;
  };

  Traits traits_ahead() {
    const Stream* first = levels_.empty() ? nullptr : levels_.back().parts->peek(levels_.back().context);
    return first != nullptr ? first->traits : 0;
  }

  int run(Gatherer& gatherer, int count) {
    if (runtime().released && std::exchange(performs_, false)) wind_down();
    if (!levels_.empty() && levels_.back().site == runtime().advance_site) cut_short();
    int length = ring_tails(gatherer, count);
    const std::int64_t end = now_ + count;
    for (int at = 0;;) {
      const std::int64_t fuel = runtime().fuel;
      if (!current_.ended()) {
        const int got = gatherer.take(current_, at, count - at);
        length = std::max(length, at + got);
        if (got > 0) refund(fuel, kStepsForAPart);
      }
      if (levels_.empty() || failed()) break;
      const std::int64_t begin = next_begin();
      if (begin >= end) {
        length = count;
        break;
      }
      const std::int64_t origin = std::max(begin, now_);
      at = static_cast<int>(origin - now_);
      const Later later(at);
      if (!start_next(origin)) break;
      length = std::max(length, at);
    }
    now_ += length;
    hollow = levels_.empty() && tails_.empty() && !current_.ended();
    return length;
  }

  /// Starts no more parts, and fades what would not ring out by itself.
  void wind_down() {
    levels_.clear();
    const auto fade = [](Source& part) {
      if (!part.performs()) part = fading_out(std::move(part), runtime().fade_frames);
    };
    std::ranges::for_each(tails_, fade);
    fade(current_);
  }

  void cut_short() {
    constexpr std::int64_t kFadeFrames = 480;
    runtime().advance_site = ~Site{0};
    tails_.push_back(fading_out(std::exchange(current_, Source()), kFadeFrames));
    counted_.add();
    stop_ = static_cast<double>(now_);
    started_ = false;
  }

  int ring_tails(Gatherer& gatherer, int count) {
    int length = 0;
    if (!tails_.empty()) gatherer.use_bus();
    tails_.keep_if([&](Source& tail) {
      const std::int64_t fuel = runtime().fuel;
      length = std::max(length, gatherer.take(tail, 0, count));
      refund(fuel, kStepsForAPart * count);
      if (tail.ended()) counted_.remove();
      return !tail.ended();
    });
    return length;
  }

  double current_stop() const {
    if (!started_) return stop_;
    const double stop = static_cast<double>(origin_) + current_.stop_position();
    if (levels_.empty() || !levels_.back().parts->waits_for_end()) return stop;
    const auto end = static_cast<double>(origin_ + current_.position());
    return !current_.ended() ? kNever : std::abs(stop - end) < 1 ? stop : end;
  }

  /// The frame at which the next part must be opened.
  std::int64_t next_begin() {
    stop_ = current_stop();
    if (stop_ == kNever) return frame_at(kNever);
    Level& level = levels_.back();
    const AtSite at_site(level.site);
    const Stream* next = (level.parts->traits & kShifted) != 0 ? level.parts->peek(level.context) : nullptr;
    if (next == nullptr) return frame_at(stop_);
    if (!lead_) {
      Context context = level.context;
      context.start = stop_;
      lead_ = std::min(0.0, onset_of(*next, context) - stop_);
    }
    return frame_at(stop_ + *lead_);
  }

  /// False when there is no part left.
  bool start_next(std::int64_t origin) {
    lead_.reset();
    while (!levels_.empty()) {
      Level& level = levels_.back();
      const AtSite at_site(level.site);
      if (!spend()) return false;
      Context context = level.context;
      context.start = stop_;
      context.origin = origin;
      Ref<const Stream> part = level.parts->next(context, current_);
      if (!part || level.parts->exhausted()) levels_.pop_back();
      if (!part) continue;
      part = unwrapped(std::move(part), context);
      if (part->shape != Stream::Shape::kSequence) {
        begin(std::move(part), context);
        return true;
      }
      stop_ = context.start;
      const AtSite at_part(part->site);
      if (Ref<Parts> parts = part->parts(context)) levels_.push_back({std::move(parts), context, part->site});
    }
    return false;
  }

  void begin(Ref<const Stream> part, const Context& context) {
    if (!current_.ended()) {
      tails_.push_back(std::move(current_));
      counted_.add();
    }
    current_ = Source(std::move(part), context);
    if (runtime().fading_in && performs_ && !current_.performs())
      current_ = fading_in(std::move(current_), runtime().fade_frames);
    origin_ = context.origin;
    started_ = true;
  }

  static constexpr std::int64_t kStepsForAPart = 40;

  Vector<Level> levels_;  // the sequences that have parts left, innermost last
  Source current_;
  Vector<Source> tails_;  // parts that have stopped but not ended
  VoiceCount counted_;
  std::int64_t now_;
  std::int64_t origin_;  // of the current part
  double stop_;          // where the next part starts
  std::optional<double> lead_;
  bool performs_;
  bool started_ = false;
};

}  // namespace

Ref<Cursor> open_sequence(const Stream& stream, const Context& context) {
  return make<Sequence>(stream, context);
}

}  // namespace runnel::engine
