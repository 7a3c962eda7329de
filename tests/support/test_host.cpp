#include "tests/support/test_host.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>

#include "server/audio/drum_kit.hpp"
#include "tests/support/measure.hpp"

namespace runnel::tests {
namespace {

audio::ResidentSound tones(std::initializer_list<double> frequencies) {
  constexpr int kFrames = 24000;
  std::vector<float> samples;
  for (const double hz : frequencies)
    std::ranges::copy(half_sine(hz, 0, kFrames, kRate), std::back_inserter(samples));
  audio::ResidentSound sound;
  sound.append(samples.data(), kFrames, static_cast<int>(frequencies.size()), kFrames);
  sound.finish();
  return sound;
}

}  // namespace

std::vector<float> half_sine(double hz, std::int64_t first, int frames, double rate) {
  std::vector<float> samples(frames);
  for (int i = 0; i < frames; ++i)
    samples[i] = static_cast<float>(0.5 * std::sin(kTurn * hz * static_cast<double>(first + i) / rate));
  return samples;
}

engine::Host::Found TestHost::sound(std::string_view name, bool /*may_wait*/) {
  static const audio::ResidentSound kMono = tones({220});
  static const audio::ResidentSound kStereo = tones({220, 330});
  static const auto kDrum = audio::synthesise_drum("sn", 48000);
  if (name.starts_with("clip:")) return {&kMono, {}};
  if (name.find(':') == 2) return {kDrum[0].get(), {}};  // for bd:0, hh:0 and their like
  if (name == "clip.wav" || name.starts_with("speech\n")) return {&kMono, {}};
  return name == "stereo.wav" ? Found{&kStereo, {}} : Found{nullptr, "no such sound"};
}

const engine::Sound* TestHost::frozen(std::uint64_t key) {
  return finished_.contains(key) ? &finished_[key] : nullptr;
}

bool TestHost::extend_frozen(std::uint64_t key, const float* samples, int stride, int channels, int frames) {
  growing_[key].append(samples, stride, channels, frames);
  return growing_[key].frames() < 2'000'000;
}

const engine::Sound* TestHost::finish_frozen(std::uint64_t key) {
  growing_[key].finish();
  return &finished_.insert(growing_.extract(key)).position->second;
}

engine::Link* TestHost::link(const engine::LinkAddress& address, bool may_wait) {
  return links_.find(address, may_wait);
}

}  // namespace runnel::tests
