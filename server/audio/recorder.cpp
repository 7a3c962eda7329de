#include "server/audio/recorder.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "shared/error.hpp"

namespace runnel::audio {
namespace {

constexpr int kQueueSeconds = 8;
constexpr std::int64_t kFramesInAPart = 16384;
constexpr std::chrono::milliseconds kWriteInterval{50};

}  // namespace

Recorder::Recorder(int rate, int channels, std::chrono::milliseconds patience)
    : rate_(rate),
      channels_(channels),
      patience_(patience),
      packets_(kQueueSeconds * rate / (Packet{}.samples.size() / channels)),
      writer_thread_(kWriteInterval, [this] {
        const std::lock_guard lock(writing_);
        drain();
      }) {}

Recorder::~Recorder() {
  try {
    stop();
  } catch (const Error&) {
    return;  // whoever cares calls `stop` first
  }
}

void Recorder::capture(std::span<float* const> output, std::int64_t frame, int frames) {
  Packet packet;
  for (int done = 0; done < frames; done += packet.frames) {
    packet.frame = frame + done;
    packet.frames = std::min(frames - done, static_cast<int>(packet.samples.size()) / channels_);
    for (int c = 0; c < channels_; ++c) {
      for (int i = 0; i < packet.frames; ++i) packet.samples[i * channels_ + c] = output[c][done + i];
    }
    if (!packets_.push(packet)) break;  // the writer will see the gap
  }
  captured_ = frame + frames;
}

Recorder::Take Recorder::start(const std::filesystem::path& path, SampleFormat samples) {
  const std::lock_guard lock(writing_);
  if (take_) throw Error(fmt::format("already recording to \"{}\"; stop that first", take_->path));
  auto writer = create_sound_file(path, {path, rate_, channels_, samples});
  writer->flush();
  writer_ = std::move(writer);
  const std::lock_guard telling(telling_);
  return take_.emplace(Take{.path = path, .first_frame = captured_});
}

std::optional<Recorder::Take> Recorder::stop() {
  give_up_at_ = Clock::now() + patience_;
  const std::lock_guard lock(writing_);
  drain();
  give_up_at_ = Clock::time_point::max();
  std::optional<Take> finished;
  {
    const std::lock_guard telling(telling_);
    finished.swap(take_);
  }
  if (const auto writer = std::move(writer_)) writer->close();
  return finished;
}

std::optional<Recorder::Take> Recorder::take() const {
  const std::lock_guard telling(telling_);
  return take_;
}

std::vector<std::string> Recorder::take_problems() {
  const std::lock_guard telling(telling_);
  return std::exchange(problems_, {});
}

/// Goes only as far as whole blocks, so that a take always starts where a packet does.
void Recorder::drain() {
  try {
    write_up_to(captured_);
  } catch (const Error& error) {
    std::string problem = fmt::format("the recording has stopped: {}", error.what());
    try {
      std::exchange(writer_, nullptr)->close();
    } catch (const Error&) {
      problem += "; its last part may be missing";
    }
    const std::lock_guard telling(telling_);
    take_.reset();
    problems_.push_back(problem);
  }
}

void Recorder::write_up_to(std::int64_t frame) {
  std::vector<float> samples;
  Take take = take_.value_or(Take{});
  Packet packet;
  while (packet.frame + packet.frames < frame && packets_.pop(packet)) {
    const std::int64_t gap = packet.frame - (take.first_frame + take.frames);
    if (!writer_ || gap < 0) continue;
    // In parts: behind a slow disk, what waits can outgrow the memory and the patience of `stop`.
    if (std::ssize(samples) >= kFramesInAPart * channels_) write_part(samples);
    for (std::int64_t left = gap; left > 0; left -= kFramesInAPart) {
      write_part(samples);
      samples.assign(std::min(left, kFramesInAPart) * channels_, 0.0F);
    }
    samples.insert(samples.end(), packet.samples.begin(), packet.samples.begin() + packet.frames * channels_);
    take.lost_frames += gap;
    take.frames += gap + packet.frames;
  }
  if (samples.empty()) return;
  writer_->write(samples);
  writer_->flush();

  const std::lock_guard telling(telling_);
  if (take.lost_frames > take_->lost_frames) {
    problems_.push_back(fmt::format("the disk fell behind, so {} frames of \"{}\" are silent",
                                    take.lost_frames - take_->lost_frames, take.path));
  }
  take_ = take;
}

void Recorder::write_part(std::vector<float>& samples) {
  writer_->write(samples);
  samples.clear();
  if (Clock::now() > give_up_at_.load())
    throw Error(fmt::format("the disk was too far behind, so the end of \"{}\" is missing", take_->path));
}

}  // namespace runnel::audio
