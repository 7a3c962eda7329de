// The instruction that draws envelopes.
// Highway includes this once for each instruction set.
#if defined(RUNNEL_DSP_LINES) == defined(HWY_TARGET_TOGGLE)
#ifdef RUNNEL_DSP_LINES
#undef RUNNEL_DSP_LINES
#else
#define RUNNEL_DSP_LINES
#endif

#include <bit>

#include "server/dsp/tile-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace runnel::dsp::HWY_NAMESPACE {

/// Each sample comes from its own distance along its line, so no error gathers, and blocks do not matter.
template <class D>
class Lines {
 public:
  static void execute(const Tile<float>& tile, const Instruction& instruction) {
    float* out = tile.slots[instruction.out].data;
    float* words = tile.words + instruction.state * tile.width;
    if (tile.width == 1) return along_time(words, out, static_cast<std::int32_t>(tile.end));
    for (std::size_t column = 0; column < tile.width; column += kLanes)
      across_voices(words + column, out + column, tile.width, tile.end);
  }

 private:
  using V = hn::Vec<D>;
  using Signed = hn::RebindToSigned<D>;
  using I = hn::Vec<Signed>;
  static constexpr D d{};
  static constexpr Signed di{};
  static constexpr std::int32_t kLanes = hn::MaxLanes(d);

  static HWY_INLINE std::int32_t whole(float word) { return std::bit_cast<std::int32_t>(word); }

  static void along_time(float* words, float* out, std::int32_t count) {
    const std::int32_t first = whole(words[0]);
    words[0] = std::bit_cast<float>(first + count);
    std::int32_t done = 0;
    for (const float* line = words + kLinesHeadWords; done < count; line += kLineWords) {
      const std::int32_t end = std::min(whole(line[kLineWords]) - first, count);
      const V from = hn::Set(d, line[1]);
      const V slope = hn::Set(d, line[2]);
      I distance = hn::Add(hn::Iota(di, 0), hn::Set(di, first + done - whole(line[0])));
#pragma GCC unroll 4
      for (std::int32_t i = done; i < end; i += kLanes) {
        hn::StoreU(hn::MulAdd(hn::ConvertTo(d, distance), slope, from), d, out + i);
        distance = hn::Add(distance, hn::Set(di, kLanes));
      }
      done = std::max(done, end);
    }
  }

  /// For each lane, the line that it is on.
  struct Current {
    I begin;
    V from;
    V slope;
    I end;
  };

  static HWY_INLINE Current find(const float* words, std::size_t width, I position) {
    const auto word = [=](std::size_t index) HWY_ATTR { return hn::LoadU(d, words + index * width); };
    const I never = hn::Set(di, INT32_MAX);
    Current line{hn::Zero(di), hn::Zero(d), hn::Zero(d), never};
    for (std::size_t k = 0, count = whole(words[width]); k < count; ++k) {
      const std::size_t first = kLinesHeadWords + k * kLineWords;
      const I begin = hn::BitCast(di, word(first));
      const auto ahead = hn::Lt(position, begin);
      line.begin = hn::IfThenElse(ahead, line.begin, begin);
      line.from = hn::IfThenElse(hn::RebindMask(d, ahead), line.from, word(first + 1));
      line.slope = hn::IfThenElse(hn::RebindMask(d, ahead), line.slope, word(first + 2));
      line.end = hn::Min(line.end, hn::IfThenElse(ahead, begin, never));
    }
    return line;
  }

  static void across_voices(float* words, float* out, std::size_t width, std::size_t end) {
    I position = hn::BitCast(di, hn::LoadU(d, words));
    const I after = hn::Add(position, hn::Set(di, static_cast<std::int32_t>(end / width)));
    hn::StoreU(hn::BitCast(d, after), d, words);
    Current line = find(words, width, position);
    const bool turns = !hn::AllFalse(di, hn::Lt(line.end, after));
    for (std::size_t i = 0; i < end; i += width) {
      if (turns && !hn::AllTrue(di, hn::Lt(position, line.end))) line = find(words, width, position);
      hn::StoreU(hn::MulAdd(hn::ConvertTo(d, hn::Sub(position, line.begin)), line.slope, line.from), d,
                 out + i);
      position = hn::Add(position, hn::Set(di, 1));
    }
  }
};

}  // namespace runnel::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
