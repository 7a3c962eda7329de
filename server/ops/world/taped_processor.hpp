#pragma once

#include "server/engine/link.hpp"
#include "server/engine/tape.hpp"
#include "server/ops/support.hpp"

namespace runnel::ops {

/// Stands between a piece and a processor under a journal, so that a replay hears what the performance did.
class TapedProcessor final : public Processor {
 public:
  enum class Keeps : std::uint8_t {
    kAllSound,  // a plug-in promises nothing, and is not run again
    kLateSound  // a synthesiser is, and differs only where its thread fell behind
  };

  /// In a replay `real` may be null.
  TapedProcessor(Tape& tape, Processor* real, Keeps keeps);

  int inputs() const override { return real_ != nullptr ? real_->inputs() : 0; }
  int outputs() const override { return shape_.outputs; }
  int lead() const override { return shape_.lead; }
  bool set(std::string_view name, double value) override;
  std::string_view parameter_names() const override;
  void restart() override;
  void send(const MidiBytes& message) override;
  float* input(int channel) override { return real_->input(channel); }
  void advance(int frames) override;
  bool collect(int frames, bool may_wait) override;
  const float* output(int channel) const override { return samples_.data() + channel * frames_; }

 private:
  struct Shape {
    std::int32_t outputs = 1;
    std::int32_t lead = 0;
  };

  Tape& tape_;
  Processor* real_;
  Keeps keeps_;
  Shape shape_;
  Vector<float> samples_;  // those last collected, channel after channel
  std::ptrdiff_t frames_ = 0;
};

}  // namespace runnel::ops
