#include "server/ops/kernel/kernel_voice.hpp"

#include <algorithm>
#include <bit>
#include <cstring>
#include <numbers>

#include "server/engine/bus.hpp"
#include "server/engine/probe.hpp"
#include "server/engine/stateful.hpp"
#include "server/ops/kernel/choir.hpp"

namespace runnel::ops {

using namespace engine;

namespace {

void steps_from_frequencies(KernelInput& input, int count) {
  Block& hz = input.block;
  Block steps(hz.capacity());
  steps.write_singles(hz.channels());
  const auto convert = [&](int channel, auto increment_at) {
    std::uint64_t left_over = input.fine_phase;
    float* out = steps.singles(channel);
    for (int i = 0; i < count; ++i) {
      left_over = (left_over & 0xffffffffU) + increment_at(i);
      out[i] = std::bit_cast<float>(static_cast<std::uint32_t>(left_over >> 32U));
    }
    if (channel + 1 == hz.channels()) input.fine_phase = left_over;
  };
  const auto fixed = [period = input.sample_period](double frequency) {
    return dsp::to_fixed_point(frequency * period);
  };
  if (hz.is_constant()) {
    convert(0, [increment = fixed(hz.constant())](int /*i*/) { return increment; });
  } else if (hz.format() == Block::Format::kDoubles) {
    convert(0, [&](int i) { return fixed(hz.doubles()[i]); });
  } else {
    for (int channel = 0; channel < hz.channels(); ++channel)
      convert(channel, [&](int i) { return fixed(hz.singles(channel)[i]); });
  }
  hz.swap(steps);
}

/// One voice of a kernel. When an input has several channels, the kernel runs once for each.
class KernelCursor final : public KernelPlayer, public Stateful {
 public:
  KernelCursor(Ref<const CompiledKernel> compiled, KernelVoice voice)
      : compiled_(std::move(compiled)),
        voice_(std::move(voice)),
        word_bytes_(voice_.words.size()),
        views_(voice_.inputs.size()),
        tables_(compiled_->table_states().size() * dsp::kTableSize) {
    compiled_->reserve_scratch();
    for (const KeptWords& words : voice_.kept)
      keep(words.key, words.first | std::uint32_t{words.count} << 16U);
    voice_.kept = {};
    float* table = tables_.data();
    for (const std::size_t word : compiled_->table_states()) {
      dsp::SteadyState state{};
      std::memcpy(&state, voice_.words.data() + word * sizeof(float), sizeof state);
      dsp::make_sine_table(state, std::exchange(table, table + dsp::kTableSize));
      if (!compiled_->kernel().recurrent) continue;
      const double turn = 2 * std::numbers::pi * 0x1p-32 *
                          (state.increment + std::ldexp(state.fine_increment, -dsp::SteadyState::kFineBits));
      state.step_sine = static_cast<float>(std::sin(turn));
      state.step_cosine = static_cast<float>(std::cos(turn));
      std::memcpy(voice_.words.data() + word * sizeof(float), &state, sizeof state);
    }
  }

  int pull(Block& out, int count) override {
    const int got = pull_inputs(count);
    if (got > 0) compute(out, got);
    return got;
  }

  int mix(const Send& send, int at, int count) override {
    const int got = pull_inputs(count);
    if (got == 0) return 0;
    const bool wide = voice_.stereo || send.panned;
    if (channels_ > 1 || (wide && is_exact())) {
      Block block(got);
      compute(block, got);
      send.add(block, at, got);
      return got;
    }
    dsp::Voice voice = placed(send);
    voice.begin = at;
    voice.end = at + got;
    put_by(*send.bus, {compiled_.get(), wide}, voice);
    return got;
  }

  bool enlist(Ref<Choir>& choir, const Send& placing) override {
    if (!voice_.inputs.empty() || voice_.length < frame_at(kNever) || voice_.stop != kNever || is_exact())
      return false;
    settle();
    return join_choir(choir, *this, {compiled_.get(), voice_.stereo || placing.panned}, placed(placing));
  }

  Ref<Cursor> clone() const override {
    settle();
    spend();
    return make<KernelCursor>(*this);
  }

  double stop() const override {
    double stop = voice_.stop;
    for (const KernelInput& input : voice_.inputs) {
      if (input.use != KernelInput::Use::kPadded) stop = std::min(stop, input.source.stop_position());
    }
    return stop - static_cast<double>(position_);
  }

  void take_state(std::uint32_t part, const Stateful& stateful, std::uint32_t old_part) override {
    const auto& old = static_cast<const KernelCursor&>(stateful);
    if (old.is_exact() != is_exact() || old_part >> 16U != part >> 16U) return;
    if (old.channels_ > channels_ && !voice_.inputs.empty()) add_channels(old.channels_);
    const std::size_t size = is_exact() ? sizeof(double) : sizeof(float);
    for (int c = 0; c < channels_; ++c) {
      const std::byte* from = old.voice_.words.data() + (c < old.channels_ ? c : 0) * old.word_bytes_;
      std::copy_n(from + (old_part & 0xFFFFU) * size, (part >> 16U) * size,
                  voice_.words.data() + c * word_bytes_ + (part & 0xFFFFU) * size);
    }
  }

  void describe(Probe& probe) const override {
    const dsp::Kernel& kernel = compiled_->kernel();
    const char* why_alone = channels_ > 1
                                ? "no: a recurrence over several channels runs by itself"
                                : "no: a recurrence needs other voices of its shape in the same mix";
    probe.note("vectorised", kernel.recurrent ? why_alone : "along time");
    probe.note("fused steps", static_cast<double>(kernel.code.size()));
    probe.note("bits", kernel.exact ? 64 : 32);
    if (voice_.length < frame_at(kNever))
      probe.note("seconds left", static_cast<double>(voice_.length - position_) / runtime().settings.rate);
  }

  void release_inputs() override {
    for (KernelInput& input : voice_.inputs) input.block.write_constant(0);
  }

 private:
  bool is_exact() const { return compiled_->kernel().exact; }

  int pull_inputs(int count) {
    settle();
    count = static_cast<int>(std::min<std::int64_t>(count, voice_.length - position_));
    for (KernelInput& input : voice_.inputs) {
      if (count == 0) break;
      count = pull_input(input, count);
      if (input.block.channels() > channels_) add_channels(input.block.channels());
    }
    position_ += count;
    return failed() ? 0 : count;
  }

  int pull_input(KernelInput& input, int count) const {
    Block& block = input.block;
    block = Block(count);
    if (!is_exact() && input.use != KernelInput::Use::kFrequency) block.accept_singles();
    int got = input.source.pull_numbers(block, count);
    if (input.use == KernelInput::Use::kPadded && got < count) {
      Block silence(count);
      block.append(got, silence, count - got);
      got = count;
    }
    if (input.use == KernelInput::Use::kFrequency) {
      steps_from_frequencies(input, got);
    } else if (!block.is_constant() && !is_exact()) {
      block.to_singles(got);
    } else if (!block.is_constant() && block.channels() == 1) {
      block.to_doubles(got);
    }
    return got;
  }

  /// What was mono so far was on every channel, so each goes on from the same state.
  void add_channels(int channels) {
    voice_.words.resize(word_bytes_ * channels);
    for (int c = channels_; c < channels; ++c)
      std::copy_n(voice_.words.data(), word_bytes_, voice_.words.data() + c * word_bytes_);
    channels_ = channels;
  }

  dsp::Voice view(int channel, Block* exact_copies = nullptr, int count = 0) {
    for (std::size_t k = 0; k < views_.size(); ++k) {
      Block& block = voice_.inputs[k].block;
      if (block.is_constant() || (block.channels() > 1 && channel >= block.channels())) {
        views_[k] = {nullptr, block.is_constant() ? block.constant() : 0};
      } else if (!is_exact()) {
        views_[k] = {block.singles(channel)};
      } else if (block.channels() == 1) {
        views_[k] = {block.doubles()};
      } else {
        views_[k] = {exact_copies[k].write_doubles()};
        std::copy_n(block.singles(channel), count, exact_copies[k].doubles());
      }
    }
    return {voice_.words.data() + channel * word_bytes_, tables_.data(), views_.data(), voice_.gains};
  }

  dsp::Voice placed(const Send& send) {
    dsp::Voice voice = view(0);
    voice.gains = {voice.gains[0] * send.gain * send.left, voice.gains[1] * send.gain * send.right};
    return voice;
  }

  void run(dsp::Voice voice, int count, std::array<void*, 2> targets) const {
    voice.end = count;
    dsp::Trouble trouble;
    dsp::run({&compiled_->kernel(), {&voice, 1}, count, targets, false, compiled_->scratch(0)}, trouble);
    report(trouble);
  }

  void compute(Block& out, int count) {
    if (channels_ > 1) {
      compute_channels(out, count);
    } else if (is_exact()) {
      run(view(0), count, {out.write_doubles()});
    } else {
      out.write_singles(voice_.stereo ? 2 : 1);
      run(view(0), count, {out.singles(0), voice_.stereo ? out.singles(1) : nullptr});
    }
    release_inputs();
  }

  void compute_channels(Block& out, int count) {
    out.write_singles(channels_);
    Block spare(count);
    spare.write_doubles();
    Vector<Block> exact_copies;
    for (std::size_t k = 0; k < views_.size() && is_exact(); ++k) exact_copies.push_back(Block(count));
    for (int channel = 0; channel < channels_; ++channel) {
      const dsp::Voice voice = view(channel, exact_copies.data(), count);
      if (is_exact()) {
        run(voice, count, {spare.doubles()});
        std::copy_n(spare.doubles(), count, out.singles(channel));
      } else if (voice_.stereo && channel == 1) {
        run(voice, count, {spare.doubles(), out.singles(channel)});
      } else {
        run(voice, count, {out.singles(channel)});
      }
    }
  }

  Ref<const CompiledKernel> compiled_;
  KernelVoice voice_;
  std::size_t word_bytes_;  // for one channel
  Vector<dsp::Input> views_;
  Vector<float> tables_;
  std::int64_t position_ = 0;
  int channels_ = 1;
};

}  // namespace

Ref<Cursor> open_voice(Ref<const CompiledKernel> kernel, KernelVoice voice) {
  return make<KernelCursor>(std::move(kernel), std::move(voice));
}

void warn_of_cutoff() {
  warn("this filter's frequency left the range from 0 to half the sample rate, and was held at its edge");
}

void report(const dsp::Trouble& trouble) {
  if (trouble.not_finite >= 0 && !std::exchange(runtime().has_suspect, true))
    runtime().suspect = static_cast<Site>(trouble.not_finite);
  if (trouble.cutoff < 0) return;
  const AtSite at_site(static_cast<Site>(trouble.cutoff));
  warn_of_cutoff();
}

}  // namespace runnel::ops
