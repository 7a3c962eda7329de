#include "server/ops/patterns/feeder.hpp"

#include "server/engine/onlooker.hpp"
#include "server/ops/patterns/transport.hpp"
#include "server/ops/performing.hpp"

namespace runnel::ops::patterns {
namespace {

/// Onsets wait in cycles, and get their frames only in the block that they fall in. So a change of tempo
/// takes effect at once, and can neither double nor lose one.
class PatternFeeder final : public Cloning<PatternFeeder, Feeder> {
 public:
  explicit PatternFeeder(Opening& opening)
      : ensemble_(opening),
        onsets_(to_pattern(opening[1])),
        first_(frame_at(opening.context.start)),
        fed_(first_) {}

  double feed(Score& score, std::int64_t end) override {
    // While a piece is being prepared, nobody knows yet where on the transport it will begin.
    if (runtime().block == 0 && end <= first_ + 1) return static_cast<double>(end);
    const Transport transport(ensemble_.context());
    if (has_lost_its_place(transport)) rejoin(transport, std::max(fed_, score.now()));
    while (spend() && feed_one(score, transport, end)) continue;
    fed_ = std::max(fed_, end);
    return static_cast<double>(end);
  }

 private:
  bool has_lost_its_place(const Transport& transport) const {
    const double behind = static_cast<double>(fed_) - transport.frame_of(onsets_.horizon());
    return seeks_ != transport.seeks() || behind > ensemble_.context().rate;
  }

  /// Passes over everything before `frame`.
  void rejoin(const Transport& transport, std::int64_t frame) {
    seeks_ = transport.seeks();
    first_ = frame;
    joining_ = true;
    onsets_.move_to(transport.time_at(static_cast<double>(frame - 1), Onsets::kGrid));
  }

  /// False when nothing more is due before `end`.
  bool feed_one(Score& score, const Transport& transport, std::int64_t end) {
    const Event* event = onsets_.peek();
    const double start = transport.frame_of(event != nullptr ? event->whole.begin : onsets_.horizon());
    joining_ = joining_ && frame_at(start) < first_;
    if (frame_at(start) >= end) return false;
    if (event == nullptr) {
      onsets_.search();
      contain_fault();  // a mistake in one cycle leaves the others playing
      return true;
    }
    // A slower tempo can move an onset that was due within half a frame to before this block.
    const double landing = frame_at(start) < score.now() ? static_cast<double>(score.now()) : start;
    if (!joining_) ensemble_.play(score, note_of(*event, transport.cycles_per_second()), landing, ++played_);
    if (!joining_ && onlooker != nullptr) show(*event, landing, transport.frame_of(event->whole.end));
    onsets_.pop();
    return true;
  }

  void show(const Event& event, double start, double end) const {
    const double rate = ensemble_.context().rate;
    event.marks.for_each([&](Site site, std::uint32_t offset) {
      onlooker->see_step(site, offset, start / rate, (end - start) / rate);
    });
  }

  Ensemble ensemble_;
  Onsets onsets_;
  std::int64_t first_;  // what falls before this frame is not played
  std::int64_t fed_;    // the frame up to which it has fed the score
  std::optional<std::uint32_t> seeks_;
  bool joining_ = true;
  std::uint64_t played_ = 0;
};

}  // namespace

Ref<Feeder> pattern_feeder(Opening& opening) { return make<PatternFeeder>(opening); }

}  // namespace runnel::ops::patterns
