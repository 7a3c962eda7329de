#pragma once

#include <deque>
#include <functional>
#include <map>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "server/audio/logbook.hpp"
#include "server/control/journal/records.hpp"
#include "server/control/play.hpp"
#include "server/engine/stage/stage.hpp"

namespace runnel::control {

/// A block of every channel.
struct Sheet {
  std::vector<float> samples;
  std::vector<float*> channels;

  void clear(int channel_count, int frames);
};

/// Plays one run of a journal again, on a stage like the daemon's and in the same blocks. Everything here
/// throws Error.
class Replay {
 public:
  struct Listener {
    /// After each block, which is in `mix` and `stems`.
    std::function<void(int frames)> block;

    /// After each stretch of a tenth of a second: whether its samples were the performance's. False stops.
    std::function<bool(bool same)> stretch;
  };

  /// With `stems`, each slot is also kept apart. Files that have moved are sought under `media`.
  Replay(const JournalRun& run, std::string path, std::vector<std::string> media, bool stems);

  int rate() const { return workshop_->rate(); }
  int channels() const { return channels_; }
  const Sheet& mix() const { return mix_; }
  const std::map<std::string, Sheet>& stems() const { return stems_; }

  /// The likeliest reason why the samples are not the same.
  std::string suspicion() const;

  void play(const Listener& listener);

 private:
  struct Material {
    const nlohmann::json* piece = nullptr;
    Library library;
    std::string tape;
    std::vector<const nlohmann::json*> sounds;
    std::vector<const nlohmann::json*> files;
    std::string lacking;
  };

  void set_up(const nlohmann::json& header);
  void gather(const std::string& type, const nlohmann::json& record, bool stems);
  LoadedSound sound_for(const nlohmann::json& member);
  Play* prepare(std::uint64_t id);
  void submit_due();
  void admit_audience();
  bool play_stretch(const nlohmann::json& mark, const Listener& listener);

  const JournalRun& run_;
  std::string path_;
  std::vector<std::string> media_;
  int channels_ = 0;
  int inputs_ = 0;
  std::unique_ptr<engine::Room> room_;  // null if there was no audience
  std::unique_ptr<Workshop> workshop_;
  std::unique_ptr<engine::Stage> stage_;

  RecordedLibrary stored_;
  std::map<std::uint64_t, Material> materials_;  // by play
  std::deque<std::pair<const nlohmann::json*, engine::Command>> commands_;
  std::map<std::uint64_t, std::unique_ptr<Play>> plays_;
  std::deque<engine::RoomEvent> audience_;
  std::string lacking_;

  Sheet mix_;
  Sheet silence_;  // stands for the inputs; what pieces heard of them is on their tapes
  std::map<std::string, Sheet> stems_;
  std::map<std::string, engine::Stem> taps_;
};

}  // namespace runnel::control
