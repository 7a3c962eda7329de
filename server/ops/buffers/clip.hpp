#pragma once

#include "server/engine/sound.hpp"
#include "server/ops/support.hpp"

namespace runnel::ops {

/// A finite stream gathered into the performance's own memory.
class Clip final : public Object, public Sound {
 public:
  Clip(const Value& value, const Context& context, std::uint64_t key);

  const Vector<float>& channel(int index) const { return channels_[index]; }

  std::int64_t frames() const override { return static_cast<std::int64_t>(channels_[0].size()); }
  int channels() const override { return static_cast<int>(channels_.size()); }
  std::uint64_t content_hash() const override { return key_; }
  const float* resident(int index) const override { return channels_[index].data(); }
  bool read(int index, std::int64_t from, int count, float* out, bool may_wait) const override;

  /// Its band-limited cycles, made when it is first played as a wavetable.
  mutable Ref<Object> cycles;

 private:
  Value origin_;  // kept so that no other value can take its address, and with that its identity
  Vector<Vector<float>> channels_{1};
  std::uint64_t key_;
};

/// A fault, and false, if the stream is known to be endless.
bool check_finite(const Stream& stream);

/// Gathers a list or a finite stream, unless the same was gathered lately: every note may ask.
Ref<const Clip> clip_of(const Value& value, const Context& context);

/// As `clip_of`, and a fault unless it has one channel and an element.
Ref<const Clip> table_of(const Value& value, const Context& context);

}  // namespace runnel::ops
