#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "server/audio/resident_sound.hpp"
#include "server/engine/host.hpp"
#include "tests/support/links.hpp"

namespace runnel::tests {

/// A sine at half of full scale, from the frame `first`.
std::vector<float> half_sine(double hz, std::int64_t first, int frames, double rate);

/// A host that reaches no file, socket or program: its sounds are computed, and its links are `Links`.
class TestHost : public engine::Host {
 public:
  Found sound(std::string_view name, bool may_wait) override;
  const engine::Sound* frozen(std::uint64_t key) override;
  bool extend_frozen(std::uint64_t key, const float* samples, int stride, int channels, int frames) override;
  const engine::Sound* finish_frozen(std::uint64_t key) override;
  engine::Link* link(const engine::LinkAddress& address, bool may_wait) override;
  bool cancelled() const override { return false; }

 private:
  Links links_;
  std::map<std::uint64_t, audio::ResidentSound> growing_;
  std::map<std::uint64_t, audio::ResidentSound> finished_;
};

}  // namespace runnel::tests
