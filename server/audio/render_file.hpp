#pragma once

#include <exception>
#include <filesystem>
#include <memory>
#include <vector>

#include "server/audio/sound_writer.hpp"
#include "server/engine/performance.hpp"

namespace runnel::audio {

/// The file that an offline render goes to. It is as wide as the widest block so far, and is written
/// under another name until `finish`, so that a failed render leaves an older file as it was.
class RenderFile {
 public:
  /// `format.name` is the path, or "-" for standard output. Everything here throws Error.
  /// A `crew` does the writing while the next blocks are rendered.
  explicit RenderFile(FileFormat format, dsp::Crew* crew = nullptr);
  ~RenderFile();
  RenderFile(const RenderFile&) = delete;
  RenderFile& operator=(const RenderFile&) = delete;

  void append(const engine::Rendered& block);
  void finish();

  int channels() const { return format_.channels; }
  /// After `finish`.
  float peak() const { return peak_; }

 private:
  void start_writing();
  void await_writing();
  void write_pending();
  void widen(int channels);

  FileFormat format_;
  std::filesystem::path target_;
  bool renames_ = false;  // otherwise the target is a pipe or a device, and gets a copy
  std::filesystem::path draft_;
  dsp::Crew* crew_;
  std::vector<float> pending_;
  bool written_ = false;

  // From `start_writing` to `await_writing`, these belong to a member of the crew.
  std::unique_ptr<SoundWriter> writer_;
  std::vector<float> writing_;
  float peak_ = 0;
  std::exception_ptr failure_;
};

}  // namespace runnel::audio
