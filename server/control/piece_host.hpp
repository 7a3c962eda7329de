#pragma once

#include <array>
#include <atomic>
#include <cstddef>
#include <map>
#include <mutex>
#include <string>

#include "server/audio/resident_sound.hpp"
#include "server/control/sound_bank.hpp"
#include "server/control/workshop.hpp"
#include "server/engine/host.hpp"
#include "server/world/lines.hpp"

namespace runnel::control {

/// Supplies one performance with sounds, and keeps them alive for it.
class PieceHost final : public engine::Host {
 public:
  /// Sounds are looked for in `folder`, the piece's own, before the media folders.
  PieceHost(Workshop& workshop, Shelf<audio::SoundPointer> uploads, const std::atomic<bool>& cancelled,
            std::filesystem::path folder = {})
      : workshop_(workshop),
        uploads_(std::move(uploads)),
        cancelled_(cancelled),
        folder_(std::move(folder)) {}

  Found sound(std::string_view name, bool may_wait) override;
  engine::Feed* feed(std::uint64_t key, bool may_wait) override;
  engine::Link* link(const engine::LinkAddress& address, bool may_wait) override;
  void expect_links() override;
  const engine::Sound* frozen(std::uint64_t key) override;
  bool extend_frozen(std::uint64_t key, const float* samples, int stride, int channels, int frames) override;
  const engine::Sound* finish_frozen(std::uint64_t key) override;
  engine::SentNotes* sent_notes() override { return workshop_.sent_notes(); }
  engine::Room* room() override { return workshop_.room(); }
  bool cancelled() const override { return cancelled_; }

  /// Whether the audio thread has named sounds or links that `fetch_wishes` has yet to see to.
  bool has_wishes() const { return fetched_ < wished_ || lines_.need_attention(); }

  /// Before anything is asked for: what it hands out is noted in `sources`, or comes from there.
  void use_sources(Sources* sources) { sources_ = sources; }

  /// One worker at a time.
  void fetch_wishes();

 private:
  /// A sound, or all those of a bank.
  struct Loaded {
    std::vector<LoadedSound> sounds;

    Found found(std::int64_t index) const;
  };

  /// The audio thread writes `name` and then raises wished_; a worker writes `loaded` and raises fetched_.
  struct Wish {
    std::string_view name;
    Loaded loaded;
  };

  std::filesystem::path find_file(const std::string& name);
  engine::Link* replayed_link(const engine::LinkAddress& address);
  bool replaying() const;
  Loaded load(std::string_view name);
  Loaded load_afresh(std::string_view name);
  Found wish_on_tape(std::string_view name, std::int64_t index);
  Found wish_for(std::string_view name, std::int64_t index);

  Sources* sources_ = nullptr;
  Workshop& workshop_;
  Shelf<audio::SoundPointer> uploads_;
  const std::atomic<bool>& cancelled_;
  std::filesystem::path folder_;
  world::Lines lines_{workshop_.world(), [this](const std::string& name) { return find_file(name); }};
  bool expects_links_ = false;
  std::size_t secret_sounds_ = 0;  // counts those loaded whose names have secrets

  // These change only where waiting is allowed, which is never while the audio thread has the piece.
  std::mutex waiting_;
  std::map<std::string, Loaded, std::less<>> loaded_;
  std::map<std::uint64_t, audio::SoundPointer> frozen_;
  std::map<std::uint64_t, audio::ResidentSound> freezing_;
  std::size_t frozen_bytes_ = 0;

  std::array<Wish, 512> wishes_;
  std::array<char, 32768> wish_names_{};
  std::size_t wish_names_used_ = 0;
  std::atomic<std::size_t> wished_{0};
  std::atomic<std::size_t> fetched_{0};
};

}  // namespace runnel::control
