#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include "server/engine/performance.hpp"
#include "server/language/compiler.hpp"

namespace runnel::tests {

/// How to play a piece in a test. The sounds "clip.wav" (mono, half a second) and "stereo.wav" are there
/// to be sampled, and the live input has two channels: sines of 100 and 150 Hz.
struct Playing {
  std::int64_t frames = 480'000;  // at most
  int block = 256;
  std::uint64_t seed = 1;
  double rate = 48000;
  bool live = false;  // as on the audio thread, with every allocation, lock and system call a test failure
  int threads = 1;
  double patience_seconds = 0.3;
  std::map<std::string, std::string> files = {};  // for `import`
  std::function<void(engine::Moment&, engine::Controls&)> before_block = nullptr;
};

struct Played {
  std::vector<std::vector<float>> channels{1};
  std::vector<std::string> faults;  // each as "line:column: cause"
  std::vector<std::string> warnings;
  std::vector<std::pair<std::int64_t, std::string>> messages;
  bool stopped = false;  // by a fault
  std::size_t peak_bytes = 0;
  int peak_voices = 0;

  const std::vector<float>& mono() const { return channels[0]; }
  std::size_t size() const { return channels[0].size(); }
};

Played play(const std::string& text, const Playing& how = {});

/// As `play`, and a test failure if there is any fault.
std::vector<float> sound_of(const std::string& text, const Playing& how = {});

/// The piece's value as JSON, or "line:column: cause".
std::string eval(const std::string& text, std::size_t take = 20, const Playing& how = {});

/// The numbers that `eval` prints for a stream or list of them.
std::vector<double> numbers_of(const std::string& text, std::size_t take = 20, const Playing& how = {});

language::Program compile_text(const std::string& text, const Playing& how = {});

}  // namespace runnel::tests
