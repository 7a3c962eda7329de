#include "server/audio/render_file.hpp"

#include <unistd.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cerrno>
#include <cstring>
#include <fstream>
#include <iostream>
#include <optional>
#include <random>
#include <utility>

#include "server/audio/sound_file.hpp"
#include "server/dsp/crew.hpp"
#include "server/dsp/denormals.hpp"

namespace runnel::audio {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kPendingSamples = 32768;

/// Appends the block, whose frames lie `step` samples apart, as frames of `width` channels. Mono goes to
/// every channel.
void interleave(std::vector<float>& out, int width, const engine::Rendered& block, int step) {
  if (width == 1) {
    out.insert(out.end(), block.samples, block.samples + block.frames);
    return;
  }
  const std::size_t start = out.size();
  out.resize(start + block.frames * width);
  for (int c = 0; c < (block.channels == 1 ? width : block.channels); ++c) {
    const float* from = block.samples + (block.channels == 1 ? 0 : c * block.stride);
    for (int i = 0; i < block.frames; ++i) out[start + i * width + c] = from[i * step];
  }
}

float peak_of(std::span<const float> samples) {
  // Magnitudes order like their bits. In that form, and in groups, the compiler makes vector code of it.
  constexpr std::size_t kGroup = 16;
  const auto magnitude = [](float sample) { return std::bit_cast<std::int32_t>(sample) & 0x7fffffff; };
  std::array<std::int32_t, kGroup> peaks{};
  std::size_t i = 0;
  for (; i + kGroup <= samples.size(); i += kGroup) {
    for (std::size_t k = 0; k < kGroup; ++k) peaks[k] = std::max(peaks[k], magnitude(samples[i + k]));
  }
  for (; i < samples.size(); ++i) peaks[0] = std::max(peaks[0], magnitude(samples[i]));
  return std::bit_cast<float>(std::ranges::max(peaks));
}

}  // namespace

RenderFile::RenderFile(FileFormat format, dsp::Crew* crew)
    : format_(std::move(format)), target_(format_.name), crew_(crew) {
  std::error_code error;
  if (format_.name != "-") {
    const fs::file_status status = fs::status(target_, error);
    if (fs::is_directory(status)) fail_to_write(format_.name, "it is a folder");
    if (fs::exists(status) && access(target_.c_str(), W_OK) != 0)
      fail_to_write(format_.name, std::strerror(errno));
    renames_ = !fs::exists(status) || fs::is_regular_file(status);
    if (fs::is_regular_file(status)) target_ = fs::canonical(target_);
  }
  const fs::path folder = renames_ ? target_.parent_path() : fs::temp_directory_path();
  draft_ = folder / (".runnel-" + std::to_string(std::random_device()()) + ".part");
  try {
    writer_ = create_sound_file(draft_, format_);
  } catch (...) {
    fs::remove(draft_, error);
    throw;
  }
}

RenderFile::~RenderFile() {
  if (crew_ != nullptr) crew_->finish();
  std::error_code ignored;
  fs::remove(draft_, ignored);
}

void RenderFile::append(const engine::Rendered& block) {
  if (block.frames == 0) return;
  if (block.channels > format_.channels) widen(block.channels);
  interleave(pending_, format_.channels, block, 1);
  if (pending_.size() >= kPendingSamples) start_writing();
}

void RenderFile::start_writing() {
  await_writing();
  if (pending_.empty()) return;
  pending_.swap(writing_);
  pending_.clear();
  written_ = true;
  const dsp::Crew::Task write = [](void* file, int /*member*/) {
    auto& self = *static_cast<RenderFile*>(file);
    const dsp::FlushDenormals flush;  // so that an encoder rounds alike on every thread
    try {
      self.peak_ = std::max(self.peak_, peak_of(self.writing_));
      self.writer_->write(self.writing_);
    } catch (...) {
      self.failure_ = std::current_exception();
    }
  };
  if (crew_ != nullptr) return crew_->start(write, this);
  write(this, 0);
  await_writing();
}

void RenderFile::await_writing() {
  if (crew_ != nullptr) crew_->finish();
  if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
}

void RenderFile::write_pending() {
  start_writing();
  await_writing();
}

void RenderFile::widen(int channels) {
  write_pending();
  writer_->close();
  std::optional<SoundFile> narrow;
  if (written_) narrow.emplace(draft_, format_.name, 0);
  fs::remove(draft_);  // it stays readable while it is open
  format_.channels = channels;
  writer_ = create_sound_file(draft_, format_);

  constexpr std::int64_t kStep = 8192;
  for (std::int64_t from = 0; narrow && from < narrow->frames(); from += kStep) {
    const int frames = static_cast<int>(std::min(kStep, narrow->frames() - from));
    const std::vector<float> samples = narrow->read(from, frames);
    interleave(pending_, channels, {samples.data(), 1, narrow->channels(), frames}, narrow->channels());
    write_pending();
  }
}

void RenderFile::finish() {
  write_pending();
  writer_->close();
  if (renames_) {
    std::error_code error;
    fs::rename(draft_, target_, error);
    if (error) fail_to_write(format_.name, error.message());
    return;
  }
  std::ofstream device;
  if (format_.name != "-") device.open(target_, std::ios::binary);
  std::ostream& out = format_.name == "-" ? std::cout : device;
  if (!(out << std::ifstream(draft_, std::ios::binary).rdbuf() << std::flush)) {
    fail_to_write(format_.name, std::strerror(errno));
  }
}

}  // namespace runnel::audio
