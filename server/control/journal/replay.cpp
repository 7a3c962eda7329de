#include "server/control/journal/replay.hpp"

#include <fmt/core.h>

#include <cstring>

#include "server/control/commands/commands.hpp"
#include "server/control/journal/sources.hpp"
#include "server/control/log.hpp"

namespace runnel::control {

using nlohmann::json;

void Sheet::clear(int channel_count, int frames) {
  samples.assign(static_cast<std::size_t>(channel_count) * frames, 0.0F);
  channels.clear();
  for (std::ptrdiff_t c = 0; c < channel_count; ++c) channels.push_back(samples.data() + c * frames);
}

Replay::Replay(const JournalRun& run, std::string path, std::vector<std::string> media, bool stems)
    : run_(run), path_(std::move(path)), media_(std::move(media)) {
  for_each_record(run, path_, [&](const auto& type, const json& record) { gather(type, record, stems); });
}

void Replay::set_up(const json& header) {
  const auto count = [&](const char* name, double least, double most) {
    return static_cast<std::size_t>(number_in(header, name, least, most));
  };
  constexpr double kMostBytes = 1e15;
  Workshop::Options options;
  options.rate = static_cast<int>(count("rate", kLowestRate, kHighestRate));
  options.limits.voices = static_cast<int>(count("voices", 1, 1e8));
  options.limits.pool_bytes = count("pool", 0, kMostBytes);
  options.limits.heap_bytes = count("heap", 0, kMostBytes);
  options.limits.frozen_bytes = count("frozen", 0, kMostBytes);
  channels_ = static_cast<int>(count("channels", 1, engine::kMaxChannels));
  inputs_ = static_cast<int>(count("inputs", 0, engine::kMaxChannels));
  if (const std::size_t seats = count("seats", 0, 1e7)) room_ = std::make_unique<engine::Room>(seats);
  options.room = room_.get();
  workshop_ = std::make_unique<Workshop>(options);
  stage_ = std::make_unique<engine::Stage>(
      options.rate, engine::StageLimits{count("slots", 1, 65536), count("commands", 1, 1 << 20)});
}

/// A play's tape and sounds are written as it goes on, so all is gathered before anything is played.
void Replay::gather(const std::string& type, const json& record, bool stems) {
  stored_.follow(record);
  const auto material = [&]() -> Material& { return materials_.at(whole_number(record.at("id"))); };
  if (type == "runnel-journal") set_up(record);
  if (type == "piece") {
    materials_[whole_number(record.at("id"))].piece = &record;
    material().library = stored_.library;
    if (stems) stems_[record.at("slot")];
  }
  if (type == "tape") material().tape += data_in(record);
  if (type == "sound") material().sounds.push_back(&record);
  if (type == "file") material().files.push_back(&record);
  if (type == "lacking") material().lacking = record.at("input");
  if (type == "audience") audience_.push_back(event_from(record));
  if (type == "command") commands_.emplace_back(&record, command_from(record));
}

LoadedSound Replay::sound_for(const json& member) {
  if (member.contains("problem")) return {nullptr, member.at("problem")};
  if (member.contains("samples")) return {stored_.samples.at(member.at("samples")), {}};
  const MediaFile file = file_from(member);
  audio::SoundPointer sound = workshop_->cache().find(file.hash);
  // Whole, since a replay would outrun a sound that streams from disk.
  if (!sound) sound = audio::load_sound(locate(file, media_), file.path, rate(), SIZE_MAX);
  workshop_->cache().keep(file.hash, sound);
  return {sound, {}};
}

/// Null for a piece that cannot be made again.
Play* Replay::prepare(std::uint64_t id) {
  const Material material = std::move(materials_.at(id));
  materials_.erase(id);
  const json& piece = *material.piece;
  std::vector<engine::Tape::Word> words(material.tape.size() / sizeof(engine::Tape::Word));
  if (!words.empty()) std::memcpy(words.data(), material.tape.data(), std::span(words).size_bytes());

  auto play = std::make_unique<Play>();
  play->id = id;
  play->slot = piece.at("slot");
  play->seed_chosen = piece.at("seed_chosen");
  play->sources = std::make_shared<Sources>(std::move(words));
  if (stems_.contains(play->slot)) play->stem = &taps_[play->slot];
  for (const json& entry : piece.at("imports"))
    play->sources->imports[{entry.at("by"), entry.at("name")}] = tree_from(entry.at("tree"));
  for (const json* sound : material.sounds) {
    for (const json& member : sound->at("members"))
      play->sources->sounds[sound->at("name")].push_back(sound_for(member));
  }
  for (const json* file : material.files)
    play->sources->files.emplace(file->at("name"), identify(locate(file_from(*file), media_)));
  play->sources->trouble = [this](std::string_view problem) { lacking_ = problem; };
  if (!material.lacking.empty())
    lacking_ =
        fmt::format("slot \"{}\" used {}, which the journal does not hold", play->slot, material.lacking);
  const std::uint64_t seed = from_hex(piece.at("seed"));
  try {
    play->compile(*workshop_, tree_from(piece.at("tree")), material.library, seed);
    play->prepare();
  } catch (const Error& error) {
    if (lacking_.empty())
      lacking_ = fmt::format("the piece in slot \"{}\" now fails: {}", play->slot, with_place(error));
    return nullptr;
  }
  return (plays_[id] = std::move(play)).get();
}

void Replay::submit_due() {
  for (; !commands_.empty() && frames_in(*commands_.front().first, "frame") <= stage_->frame();
       commands_.pop_front()) {
    auto& [record, command] = commands_.front();
    if (auto* set = std::get_if<engine::SetControl>(&command.action)) {
      set->cell = workshop_->controls().claim(engine::Controls::key(record->at("name").get<std::string>()));
      if (set->cell == nullptr) continue;
    }
    if (auto* play = std::get_if<engine::Play>(&command.action)) {
      play->track = prepare(whole_number(record->at("id")));
      if (play->track == nullptr) command.action = engine::Stop{play->slot, play->fade_frames};
    }
    if (!stage_->submit({&command, 1}))
      throw Error(
          fmt::format("the journal \"{}\" has more commands at once than its daemon could take", path_));
  }
}

void Replay::admit_audience() {
  while (!audience_.empty() && audience_.front().frame <= stage_->frame() && room_->post(audience_.front()))
    audience_.pop_front();
  room_->advance(stage_->frame());
}

bool Replay::play_stretch(const json& mark, const Listener& listener) {
  const auto block = static_cast<int>(number_in(mark, "block", 1, kLargestBlock));
  // A mark is a tenth of a second, unless the daemon was held up.
  const auto end = static_cast<std::int64_t>(
      number_in(mark, "frame", 0, static_cast<double>(stage_->frame()) + 3600.0 * rate()));
  silence_.clear(inputs_, block);
  mix_.clear(channels_, block);
  audio::Mark heard;
  while (stage_->frame() < end) {
    submit_due();
    if (room_) admit_audience();
    for (auto& [slot, sheet] : stems_) {
      sheet.clear(channels_, block);
      taps_[slot] = {sheet.channels, stage_->frame()};
    }
    stage_->process({silence_.channels.data(), silence_.channels.size()}, mix_.channels, block);
    for (engine::Report report; stage_->take_report(report);) {
      if (report.kind == engine::Report::Kind::kRetired)
        plays_.erase(std::uint64_t{static_cast<Play*>(report.track)->id});
    }
    heard.add(mix_.channels, block);
    listener.block(block);
  }
  return listener.stretch(heard.sum == from_hex(mark.at("sum")));
}

void Replay::play(const Listener& listener) {
  bool going = true;
  for_each_record(run_, path_, [&](const std::string& type, const json& record) {
    if (going && type == "mark") going = play_stretch(record, listener);
  });
}

std::string Replay::suspicion() const {
  if (!lacking_.empty()) return lacking_;
  return std::string(room_ ? "a piece read the audience while it was being prepared, or " : "") +
         "it was written by another build of Runnel or on another kind of processor, or the performance ran "
         "out of memory or outran the disk";
}

}  // namespace runnel::control
