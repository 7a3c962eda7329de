#include "server/engine/stage/stage.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "server/dsp/denormals.hpp"

namespace runnel::engine {
namespace {

constexpr double kPanicSeconds = 0.005;
constexpr double kLoadAverageSeconds = 0.25;
constexpr double kOverload = 0.95;
constexpr std::size_t kNewsCapacity = 1024;  // room for reports besides the receipts

}  // namespace

Stage::Stage(double rate, const StageLimits& limits, std::int64_t first_frame)
    : rate_(rate),
      commands_(limits.commands),
      reports_(limits.commands + kNewsCapacity),
      frame_(first_frame),
      schedule_(limits.commands),
      transport_(rate),
      master_(rate) {
  slots_.reserve(limits.slots);
  receipts_.reserve(limits.commands);
}

bool Stage::submit(std::span<const Command> batch) {
  const std::size_t timed = std::ranges::count_if(batch, [](const Command& c) { return c.at.has_value(); });
  if (!schedule_.can_book(timed) || !commands_.push_all(batch)) return false;
  schedule_.book(timed);
  return true;
}

void Stage::process(std::span<const float* const> input, std::span<float* const> output, int frames) {
  const dsp::FlushDenormals flush;
  apply_due();
  take_commands();
  for (int done = 0; done < frames;) {
    apply_due();
    const int most = std::min(frames - done, kMaxBlock);
    const int length = static_cast<int>(std::min<std::int64_t>(most, next_cut() - frame_));
    render(input, output, done, length);
    done += length;
    frame_ += length;
  }
  publish_figures();
  send_reports(frame_ - frames);
  std::erase_if(slots_, [](const Slot& slot) { return slot.empty(); });
}

void Stage::account(double seconds, int frames) {
  const double period = frames / rate_;
  load_ += (seconds / period - load_) * std::min(1.0, period / kLoadAverageSeconds);
  if (load_ > kOverload && frame_ >= next_overload_report_ &&
      reports_.push({.kind = Report::Kind::kOverload, .frame = frame_, .load = load_})) {
    next_overload_report_ = frame_ + std::llround(rate_);
  }
}

void Stage::take_commands() {
  // Taking all or nothing keeps batches whole.
  std::size_t waiting = commands_.size();
  if (waiting > reports_.room()) return;
  for (Command command; waiting > 0 && commands_.pop(command); --waiting) {
    receipts_.push_back(accept(command));
  }
}

/// Returns the frame on which the command lands, if the tempo stays as it is.
std::int64_t Stage::accept(const Command& command) {
  const std::int64_t frame = std::max(frame_, command.at.value_or(frame_));
  if (frame > frame_) {
    schedule_.add(command);
  } else {
    if (command.at) schedule_.release();
    if (command.at && *command.at < frame_) ++late_commands_;
    apply(command);
  }
  const auto* play = std::get_if<Play>(&command.action);
  return play != nullptr && play->quantum > 0 ? transport_.next_boundary(frame, play->quantum) : frame;
}

void Stage::apply_due() {
  transport_.reach(frame_);
  while (schedule_.next_frame() <= frame_) apply(schedule_.take_next());
  for (Slot& slot : slots_) {
    if (slot.cued() && transport_.next_boundary(frame_, slot.cued()->quantum) == frame_) {
      slot.start_cued(frame_);
    }
  }
}

void Stage::apply(const Command& command) {
  if (const auto* play = std::get_if<Play>(&command.action)) {
    apply(*play, command.at.has_value());
  } else if (const auto* stop = std::get_if<Stop>(&command.action)) {
    apply(*stop, command.at.has_value());
  } else if (const auto* control = std::get_if<SetControl>(&command.action)) {
    control->cell->store(control->value);
  } else if (const auto* shed = std::get_if<Shed>(&command.action)) {
    if (Slot* slot = find(shed->slot))
      slot->for_each_track([&](Track& track) { track.performance->shed(shed->share); });
  } else if (const auto* volume = std::get_if<SetVolume>(&command.action)) {
    master_.set_volume(volume->gain, frame_);
  } else if (const auto* tempo = std::get_if<SetTempo>(&command.action)) {
    transport_.change(*tempo, frame_);
  } else if (const auto* mute = std::get_if<Mute>(&command.action)) {
    if (Slot* slot = find(mute->slot)) slot->mute(mute->muted, frame_);
  } else if (const auto* advance = std::get_if<Advance>(&command.action)) {
    const Slot* slot = find(advance->slot);
    if (slot != nullptr && slot->present() != nullptr) slot->present()->performance->advance(advance->site);
  } else {
    const Stop all{.slot = std::nullopt, .fade_frames = std::llround(kPanicSeconds * rate_)};
    unschedule(all, true);
    apply(all, false);
  }
}

// A timed command is part of a score, and leaves the rest of the score alone. An untimed one is a change
// of mind: it also withdraws what was still waiting to start.

void Stage::apply(const Play& play, bool timed) {
  Slot* slot = find_or_open(play.slot);
  if (slot == nullptr) {
    retired_.add(*play.track, frame_);
  } else if (play.quantum > 0) {
    slot->cue(play, frame_);
  } else {
    if (!timed) slot->cue(std::nullopt, frame_);
    slot->start(*play.track, frame_, play.fade_frames, timed);
  }
}

void Stage::apply(const Stop& stop, bool timed) {
  if (!timed) unschedule(stop, false);
  for (Slot& slot : slots_) {
    if (stop.slot && *stop.slot != slot.key()) continue;
    if (!timed) slot.cue(std::nullopt, frame_);
    slot.stop(frame_, stop.fade_frames);
  }
}

void Stage::unschedule(const Stop& stop, bool everything) {
  schedule_.remove_if([&](const Command& command) {
    const auto* play = std::get_if<Play>(&command.action);
    if (play == nullptr) return everything;
    if (stop.slot && *stop.slot != play->slot) return false;
    retired_.add(*play->track, frame_);
    return true;
  });
}

Slot* Stage::find(SlotKey key) {
  const auto found = std::ranges::find(slots_, key, &Slot::key);
  return found != slots_.end() ? &*found : nullptr;
}

Slot* Stage::find_or_open(SlotKey key) {
  if (Slot* slot = find(key)) return slot;
  return slots_.size() < slots_.capacity() ? &slots_.emplace_back(key, retired_, rate_) : nullptr;
}

std::int64_t Stage::next_cut() const {
  std::int64_t cut = std::min(schedule_.next_frame(), transport_.next_bend());
  for (const Slot& slot : slots_) {
    if (slot.cued()) cut = std::min(cut, transport_.next_boundary(frame_, slot.cued()->quantum));
  }
  return cut;
}

void Stage::render(std::span<const float* const> input, std::span<float* const> output, int offset,
                   int frames) {
  std::array<const float*, kMaxChannels> sources{};
  std::array<float*, kMaxChannels> targets{};
  for (std::size_t c = 0; c < input.size(); ++c) sources[c] = input[c] + offset;
  for (std::size_t c = 0; c < output.size(); ++c) {
    targets[c] = output[c] + offset;
    std::fill_n(targets[c], frames, 0.0F);
  }
  const Moment moment{.frame = frame_,
                      .tempo = transport_.tempo(),
                      .input = sources.data(),
                      .input_channels = static_cast<int>(input.size())};
  const std::span<float* const> mix(targets.data(), output.size());
  for (Slot& slot : slots_) slot.render(moment, mix, frames);
  master_.process(mix, frame_, frames);
}

void Stage::publish_figures() {
  int voices = 0;
  for (Slot& slot : slots_) {
    slot.for_each_track([&](Track& track) {
      const int count = track.performance->voices();
      track.voices.store(count, std::memory_order_relaxed);
      track.muted.store(slot.muted(), std::memory_order_relaxed);
      voices += count;
    });
  }
  figures_.write({.frame = frame_,
                  .cycle = transport_.cycle_at(frame_),
                  .cycles_per_second = transport_.cycles_per_second(),
                  .volume = master_.volume(),
                  .load = load_,
                  .voices = voices,
                  .late_commands = late_commands_,
                  .limited_frames = master_.limited_frames()});
}

void Stage::send_reports(std::int64_t block_start) {
  for (const std::int64_t frame : receipts_) {
    // There is room: take_commands saw to it.
    (void)reports_.push({.kind = Report::Kind::kAccepted, .frame = frame, .taken = block_start});
  }
  receipts_.clear();

  while (Track* track = retired_.first()) {
    if (!send_news_of(*track) || reports_.room() == 0) return;
    retired_.drop_first();
    (void)reports_.push({.kind = Report::Kind::kRetired, .frame = track->end_frame, .track = track});
  }
  for (Slot& slot : slots_) slot.for_each_track([&](Track& track) { send_news_of(track); });
}

/// False when some of it has to wait for room.
bool Stage::send_news_of(Track& track) {
  if (track.first_frame >= 0 && !track.announced) {
    if (!reports_.push({.kind = Report::Kind::kStarted, .frame = track.first_frame, .track = &track})) {
      return false;
    }
    track.announced = true;
  }
  // A talkative piece must not use the room that commands need for their receipts.
  Report report{.kind = Report::Kind::kNotice, .track = &track};
  while (reports_.room() > commands_.capacity()) {
    if (!track.performance->take_notice(report.notice)) return true;
    (void)reports_.push(report);
  }
  return false;
}

}  // namespace runnel::engine
