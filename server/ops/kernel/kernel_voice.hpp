#pragma once

#include "server/engine/cursor.hpp"
#include "server/ops/kernel/compiled_kernel.hpp"

namespace runnel::ops {

/// A stream that feeds a kernel.
struct KernelInput {
  enum class Use : std::uint8_t {
    kSamples,
    kPadded,     // silence follows its end
    kFrequency,  // Hz, to be turned into steps of phase
  };

  /// This block's samples, kept until the kernel has run. A copy of a voice starts without them.
  struct Held : engine::Block {
    Held() : Block(1) {}
    Held(const Held& /*other*/) : Held() {}
    Held(Held&&) noexcept = default;
    Held& operator=(Held&&) noexcept = default;
    ~Held() = default;
  };

  engine::Source source;
  Use use;
  double sample_period;
  std::uint64_t fine_phase = 0;  // what rounding the steps has left over, so that a frequency stays exact
  Held block = {};
};

/// Words of a voice that the next piece in its slot may go on from.
struct KeptWords {
  std::uint64_t key;
  std::uint16_t first;
  std::uint16_t count;
};

/// All that sets one voice apart from the others of its kernel.
struct KernelVoice {
  engine::Vector<std::byte> words;  // one set for each channel
  engine::Vector<KernelInput> inputs;
  engine::Vector<KeptWords> kept;
  std::array<double, 2> gains{1, 1};
  bool stereo = false;  // the kernel has a left and a right output
  std::int64_t length = engine::frame_at(engine::kNever);
  double stop = engine::kNever;
};

engine::Ref<engine::Cursor> open_voice(engine::Ref<const CompiledKernel> kernel, KernelVoice voice);

void warn_of_cutoff();
void report(const dsp::Trouble& trouble);

}  // namespace runnel::ops
