#include "server/audio/drum_kit.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <iterator>
#include <numbers>
#include <sstream>

#include "server/audio/resident_sound.hpp"
#include "shared/hash.hpp"

namespace runnel::audio {
namespace {

constexpr double kTurn = 2 * std::numbers::pi;

/// A drum is a falling tone and a band of noise, each dying away by 60 dB in its own time.
struct Drum {
  std::string_view names;
  double hz = 0;
  double sweep = 0;     // how much higher the tone begins, as a share of hz
  double overtone = 0;  // the ratio of a second tone
  double tone_seconds = 0;
  double noise_level = 0;
  double noise_hz = 1000;
  double noise_q = 1;
  double noise_seconds = 0.01;
  double metal = 0;  // the share of the noise that is a clang of square waves
  int slaps = 1;
};

constexpr std::array kKit{
    Drum{"bd kick", 50, 3, 0, 0.55, 0.25, 2500, 0.7, 0.015},
    Drum{"sn sd snare", 185, 0.5, 1.78, 0.16, 1.6, 3800, 0.5, 0.28},
    Drum{"hh hat ch hc", 0, 0, 0, 0, 1, 9500, 1.4, 0.09, 0.6},
    Drum{"oh ho openhat", 0, 0, 0, 0, 1, 9000, 1.4, 0.7, 0.6},
    Drum{"cp clap", 0, 0, 0, 0, 1, 1300, 1.6, 0.3, 0, 3},
    Drum{"rim rs", 470, 0.1, 3.6, 0.06, 0.6, 3000, 2, 0.02},
    Drum{"lt lowtom", 85, 0.6, 1.5, 0.6, 0.2, 900, 0.7, 0.06},
    Drum{"mt tom midtom", 125, 0.6, 1.5, 0.5, 0.2, 1200, 0.7, 0.05},
    Drum{"ht hightom", 180, 0.6, 1.5, 0.4, 0.2, 1600, 0.7, 0.05},
    Drum{"cb cowbell", 545, 0, 1.48, 0.4, 0.15, 2600, 3, 0.05, 1},
    Drum{"cr crash", 0, 0, 0, 0, 1, 6500, 0.7, 2.2, 0.45},
    Drum{"rd ride", 0, 0, 0, 0, 1, 5200, 3, 1.6, 0.9},
    Drum{"sh shaker", 0, 0, 0, 0, 1, 7000, 2, 0.11, 0, 2},
    Drum{"click clave", 2400, 0, 0, 0.07},
};

struct Variant {
  double pitch;
  double length;
};

constexpr std::array<Variant, kDrumVariants> kVariants{Variant{1, 1}, Variant{1.15, 0.7}, Variant{0.88, 1.3},
                                                       Variant{1.3, 0.5}};

std::vector<std::string> names_of(const Drum& drum) {
  std::istringstream words{std::string(drum.names)};
  return {std::istream_iterator<std::string>(words), {}};
}

double fall(double time, double seconds) { return seconds > 0 ? std::pow(1e-3, time / seconds) : 0; }

double tone(const Drum& drum, double pitch, double time) {
  constexpr double kSweepSeconds = 0.02;
  const double phase =
      kTurn * drum.hz * pitch * (time - drum.sweep * kSweepSeconds * std::expm1(-time / kSweepSeconds));
  return std::sin(phase) + 0.5 * std::sin(phase * drum.overtone);
}

double clang(double pitch, double time) {
  double sum = 0;
  for (const double hz : {263.0, 400.0, 421.0, 474.0, 587.0, 845.0})
    sum += std::fmod(hz * pitch * time, 1) < 0.5 ? 1 : -1;
  return sum;
}

/// Several slaps follow each other quickly, and only the last rings.
double noise_level(const Drum& drum, double time) {
  constexpr double kSlapSeconds = 0.011;
  const double last = kSlapSeconds * (drum.slaps - 1);
  return time < last ? fall(std::fmod(time, kSlapSeconds), 0.03) : fall(time - last, drum.noise_seconds);
}

class Bandpass {
 public:
  Bandpass(double cycles_a_sample, double q)
      : g_(std::tan(std::numbers::pi * std::min(cycles_a_sample, 0.45))), k_(1 / q) {}

  double operator()(double input) {
    const double band = (first_ + g_ * (input - second_)) / (1 + g_ * (g_ + k_));
    first_ = 2 * band - first_;
    second_ += 2 * g_ * band;
    return k_ * band;
  }

 private:
  double g_;
  double k_;
  double first_ = 0;
  double second_ = 0;
};

SoundPointer strike(const Drum& drum, const Variant& variant, int rate) {
  const double seconds = 1.2 * variant.length * std::max(drum.tone_seconds, drum.noise_seconds);
  std::vector<float> samples(static_cast<std::size_t>(seconds * rate));
  Bandpass filter(drum.noise_hz * variant.pitch / rate, drum.noise_q);
  float peak = 0;
  for (std::size_t i = 0; i < samples.size(); ++i) {
    const double time = static_cast<double>(i) / rate;
    const double age = time / variant.length;
    const double white = static_cast<double>(hash_pair(i, drum.names.size()) >> 11U) * 0x1p-52 - 1;
    const double noise =
        filter(drum.metal > 0 ? std::lerp(white, clang(variant.pitch, time), drum.metal) : white);
    samples[i] = static_cast<float>(tone(drum, variant.pitch, time) * fall(age, drum.tone_seconds) +
                                    noise * drum.noise_level * noise_level(drum, age));
    peak = std::max(peak, std::abs(samples[i]));
  }
  const float level = drum.metal > 0 ? 0.6F : 0.95F;
  for (float& sample : samples) sample *= level / peak;
  auto sound = std::make_shared<ResidentSound>();
  const auto frames = static_cast<int>(samples.size());
  sound->append(samples.data(), frames, 1, frames);
  sound->finish();
  return sound;
}

}  // namespace

std::vector<std::string> drum_names() {
  std::vector<std::string> names;
  for (const Drum& drum : kKit) std::ranges::move(names_of(drum), std::back_inserter(names));
  return names;
}

std::vector<SoundPointer> synthesise_drum(std::string_view name, int rate) {
  std::vector<SoundPointer> sounds;
  const auto* drum = std::ranges::find_if(
      kKit, [&](const Drum& each) { return std::ranges::count(names_of(each), name) > 0; });
  if (drum == kKit.end()) return sounds;
  for (const Variant& variant : kVariants) sounds.push_back(strike(*drum, variant, rate));
  return sounds;
}

}  // namespace runnel::audio
