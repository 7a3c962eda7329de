#include "server/ops/world/taped_processor.hpp"

#include <bit>

namespace runnel::ops {

TapedProcessor::TapedProcessor(Tape& tape, Processor* real, Keeps keeps)
    : tape_(tape), real_(real), keeps_(keeps) {
  constexpr int kLongestLead = 1 << 18;
  if (real != nullptr) shape_ = {real->outputs(), real->lead()};
  tape.share(true, shape_);
  // A journal may be damaged.
  shape_.outputs = real != nullptr ? real->outputs() : std::clamp<int>(shape_.outputs, 1, kMaxChannels);
  shape_.lead = std::clamp(shape_.lead, 0, kLongestLead);
  samples_.resize(static_cast<std::size_t>(shape_.outputs) * kMostFrames);
}

bool TapedProcessor::set(std::string_view name, double value) {
  const bool unknown = real_ != nullptr && !real_->set(name, value);
  return !tape_.share(unknown);
}

std::string_view TapedProcessor::parameter_names() const {
  return real_ != nullptr ? real_->parameter_names() : "others";
}

void TapedProcessor::restart() {
  if (real_ != nullptr) real_->restart();
}

void TapedProcessor::send(const MidiBytes& message) {
  if (real_ != nullptr) real_->send(message);
}

void TapedProcessor::advance(int frames) {
  if (real_ != nullptr) real_->advance(frames);
}

bool TapedProcessor::collect(int frames, bool may_wait) {
  const bool in_time = real_ == nullptr || real_->collect(frames, may_wait || tape_.replaying());
  frames_ = frames;
  const std::span<float> samples(samples_.data(), shape_.outputs * frames_);
  std::ranges::fill(samples, 0.0F);
  for (int c = 0; real_ != nullptr && c < shape_.outputs; ++c)
    std::copy_n(real_->output(c), frames, samples.data() + c * frames_);
  const auto sounds = [](float sample) { return std::bit_cast<std::uint32_t>(sample) != 0; };
  const bool news = keeps_ == Keeps::kAllSound ? std::ranges::any_of(samples, sounds) : !in_time;
  news || tape_.replaying() ? tape_.share_samples(samples) : tape_.pass();
  return in_time;
}

}  // namespace runnel::ops
