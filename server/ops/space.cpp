// Channels, and where a sound is among them.
#include <numbers>

#include "server/dsp/arrays.hpp"
#include "server/ops/kernel/placed.hpp"
#include "server/ops/pointwise.hpp"

namespace runnel::ops {
namespace {

using dsp::Opcode;

constexpr std::string_view kFamily = "Channels";

Ref<Cursor> open_pan(Opening& opening) {
  constexpr double kQuarterTurn = std::numbers::pi / 2;
  if (opening[0].is_numeric()) {
    const double position = std::clamp(opening[0].number(), 0.0, 1.0);
    const auto gain = [](double share) { return static_cast<float>(std::sin(share * kQuarterTurn)); };
    return place(opening.source(1), {.panned = true, .left = gain(1 - position), .right = gain(position)});
  }
  Lowering lowering(false);
  const Term input = lowering.of(opening, 1);
  const Term position = lowering.apply(
      Opcode::kMinimum, {lowering.apply(Opcode::kMaximum, {lowering.of(opening, 0), 0.0}), 1.0});
  const Term angle = lowering.multiply(position, kQuarterTurn);
  const Term left = lowering.multiply(input, lowering.apply(Opcode::kCos, {angle}));
  return lowering.finish_stereo(left, lowering.multiply(input, lowering.apply(Opcode::kSin, {angle})));
}

constexpr Recipe kPanned{.open = open_pan};

const Operation kPan(
    kFamily,
    {.signature = "pan position:signal s:signal -> stream",
     .ends = "as soon as any of its streams does",
     .help = "Places a sound between left (0) and right (1), at equal power. On stereo it sets the balance.",
     .example = "(pan (+ 0.5 (* 0.5 (sine 0.5))) (* 0.2 (saw 110)))",
     .run = stream_by<kPanned, Holds::kSound, Ends::kWithInputs>,
     .traits = kWide});

class Channels final : public Cloning<Channels, Cursor> {
 public:
  explicit Channels(Opening& opening) {
    for (std::size_t i = 0; i < opening.size(); ++i) inputs_.push_back(opening.source(i));
  }

  int pull(Block& out, int count) override {
    out.write_singles(static_cast<int>(inputs_.size()));
    for (std::size_t channel = 0; channel < inputs_.size() && count > 0; ++channel) {
      Block block(count);
      block.accept_singles();
      count = inputs_[channel].pull_singles(block, count);
      if (block.channels() > 1)
        fail("channels expected mono streams, but number ", channel + 1, " has ", block.channels(),
             " channels; `mono` mixes them down");
      std::copy_n(block.singles(), count, out.singles(static_cast<int>(channel)));
    }
    position_ += count;
    return count;
  }

  double stop() const override {
    double stop = kNever;
    for (const Source& input : inputs_) stop = std::min(stop, input.stop_position());
    return stop - static_cast<double>(position_);
  }

 private:
  Vector<Source> inputs_;
  std::int64_t position_ = 0;
};

const Operation kChannels(kFamily, {.signature = "channels first:signal others:signal... -> stream",
                                    .ends = "as soon as any of its streams does",
                                    .help = "Frames made of mono streams, one for each channel.",
                                    .example = "(* 0.2 (channels (sine 220) (sine 223)))",
                                    .run =
                                        [](const Call& call) {
                                          if (call.size() > kMaxChannels)
                                            fail("channels takes at most ", kMaxChannels,
                                                 " streams, but got ", call.size());
                                          return stream_of<Channels, Holds::kSound, Ends::kWithInputs>(call);
                                        },
                                    .traits = kWide,
                                    .flags = kGathers});

/// One channel of its input, or the mean of all.
class Narrowed final : public Cloning<Narrowed, Cursor> {
 public:
  explicit Narrowed(Opening& opening)
      : channel_(opening.size() > 1 ? opening.count(0) : kMean), input_(opening.source(opening.size() - 1)) {}

  int pull(Block& out, int count) override {
    const int got = input_.pull_numbers(out, count);
    if (out.channels() == 1) return got;
    Block mono(out.capacity());
    dsp::fill(mono.write_singles(), 0, got);
    const float gain = channel_ == kMean ? 1.0F / static_cast<float>(out.channels()) : 1.0F;
    for (int c = 0; c < out.channels(); ++c) {
      if (channel_ == kMean || channel_ == c) dsp::add_scaled(mono.singles(), out.singles(c), gain, got);
    }
    out.swap(mono);
    return got;
  }
  double stop() const override { return input_.stop(); }

 private:
  static constexpr std::int64_t kMean = -1;
  std::int64_t channel_;
  Source input_;
};

const Operation kChannel(kFamily,
                         {.signature = "channel index:signal s:signal -> stream",
                          .ends = "with s",
                          .help = "One channel of a sound, counted from 0. A mono sound is on every channel.",
                          .example = "(channel 1 (channels (sine 220) (* 0.2 (sine 330))))",
                          .run = stream_of<Narrowed, Holds::kSound, Ends::kWithInputs>,
                          .flags = kSameChance});

const Operation kMono(kFamily, {.signature = "mono s:signal -> stream",
                                .ends = "with s",
                                .help = "The mean of a sound's channels.",
                                .example = "(mono (* 0.2 (channels (sine 220) (sine 330))))",
                                .run = stream_of<Narrowed, Holds::kSound, Ends::kWithInputs>,
                                .flags = kSameChance});

}  // namespace

bool scale_inside_pan(const Value& value, const Value& gain, Value& out) {
  const Applied* panned = applied_of(value);
  if (panned == nullptr || &panned->operation != &kPan || !gain.is(Kind::kStream) ||
      (gain.traits() & kWide) != 0 || !descend())
    return false;
  out = kPan(panned->items()[0], product_of(panned->items()[1], gain));
  return true;
}

}  // namespace runnel::ops
