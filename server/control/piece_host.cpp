#include "server/control/piece_host.hpp"

#include <algorithm>

#include "server/control/journal/sources.hpp"
#include "server/world/sounds.hpp"

namespace runnel::control {

engine::Host::Found PieceHost::sound(std::string_view name, bool may_wait) {
  const auto [key, index] = BankMember::named(name).value_or(BankMember{name});
  const std::string_view stem = key.ends_with(':') ? key.substr(0, key.size() - 1) : key;
  for (const std::string_view uploaded : {name, stem}) {
    if (const auto upload = uploads_.items().find(uploaded); upload != uploads_.items().end()) {
      return {.sound = upload->second.get(), .problem = {}};
    }
  }
  std::unique_lock lock(waiting_, std::defer_lock);
  if (may_wait) lock.lock();
  if (const auto known = loaded_.find(key); known != loaded_.end()) return known->second.found(index);
  return may_wait ? loaded_.emplace(key, load(key)).first->second.found(index) : wish_on_tape(key, index);
}

/// In a replay a sound arrives in the same block as it did in the performance.
engine::Host::Found PieceHost::wish_on_tape(std::string_view name, std::int64_t index) {
  const Found found = wish_for(name, index);
  if (sources_ == nullptr) return found;
  if (sources_->tape.share(found.pending)) return {.problem = {}, .pending = true};
  if (!found.pending) return found;
  fetch_wishes();
  return wish_for(name, index);
}

/// A replay reaches nothing outside, and above all sends nothing.
engine::Link* PieceHost::link(const engine::LinkAddress& address, bool may_wait) {
  if (sources_ != nullptr) sources_->unheld = "a port, peer, MIDI file or plug-in";
  return sources_ != nullptr && sources_->replaying() ? nullptr : lines_.find(address, may_wait);
}

engine::Feed* PieceHost::feed(std::uint64_t key, bool may_wait) {
  if (sources_ != nullptr && sources_->replaying()) {
    static engine::Feed unused;  // what is taken comes from the tape
    return sources_->tape.share(false) ? &unused : nullptr;
  }
  engine::Feed* found = may_wait ? workshop_.feeds().await(key, cancelled_) : workshop_.feeds().find(key);
  if (sources_ != nullptr) sources_->tape.share(found != nullptr);
  return found;
}

engine::Host::Found PieceHost::Loaded::found(std::int64_t index) const {
  const std::int64_t count = std::ssize(sounds);
  const LoadedSound& chosen = sounds[(index % count + count) % count];
  return {.sound = chosen.sound.get(), .problem = chosen.problem};
}

PieceHost::Loaded PieceHost::load(std::string_view name) {
  if (sources_ == nullptr) return load_afresh(name);
  if (sources_->replaying()) {
    const auto kept = sources_->sounds.find(name);
    if (kept == sources_->sounds.end()) return {{{nullptr, "the journal does not hold this sound"}}};
    return {kept->second};
  }
  Loaded loaded = load_afresh(name);
  for (LoadedSound& sound : loaded.sounds) {
    if (!sound.file.path.empty()) sound.file = identify(sound.file.path);
  }
  const std::lock_guard lock(sources_->sounds_mutex);
  sources_->sounds.emplace(name, loaded.sounds);
  return loaded;
}

PieceHost::Loaded PieceHost::load_afresh(std::string_view name) {
  try {
    if (world::names_outside_sound(name))
      return {{{workshop_.load_from_outside(std::string(name), cancelled_), {}}}};
  } catch (const std::exception& error) {
    return {{{nullptr, error.what()}}};
  }
  if (name.ends_with(':')) return {load_bank(workshop_, std::string(name.substr(0, name.size() - 1)))};
  audio::SoundPointer sent = folder_.empty() ? nullptr : workshop_.stand_in(uploads_, folder_ / name);
  return {{sent ? LoadedSound{std::move(sent), {}} : try_to_load(workshop_, std::string(name), folder_)}};
}

engine::Host::Found PieceHost::wish_for(std::string_view name, std::int64_t index) {
  const std::size_t count = wished_;
  for (std::size_t i = 0; i < count; ++i) {
    if (wishes_[i].name != name) continue;
    return i < fetched_ ? wishes_[i].loaded.found(index) : Found{.problem = {}, .pending = true};
  }
  if (count == wishes_.size() || name.size() > wish_names_.size() - wish_names_used_) {
    return {.problem = "the piece has named too many new sounds while playing; name them in a `def` instead"};
  }
  char* kept = wish_names_.data() + wish_names_used_;
  std::ranges::copy(name, kept);
  wish_names_used_ += name.size();
  wishes_[count].name = {kept, name.size()};
  ++wished_;
  return {.problem = {}, .pending = true};
}

void PieceHost::fetch_wishes() {
  lines_.attend();
  for (; fetched_ < wished_ && !cancelled_; ++fetched_)
    wishes_[fetched_].loaded = load(wishes_[fetched_].name);
}

const engine::Sound* PieceHost::frozen(std::uint64_t key) {
  const std::lock_guard lock(waiting_);
  audio::SoundPointer& sound = frozen_[key];
  if (!sound) sound = workshop_.cache().find(key);
  return sound.get();
}

bool PieceHost::extend_frozen(std::uint64_t key, const float* samples, int stride, int channels, int frames) {
  const std::lock_guard lock(waiting_);
  audio::ResidentSound& sound = freezing_[key];
  const std::size_t others = frozen_bytes_ - audio::decoded_bytes(sound);
  const std::size_t needed = (sound.frames() + frames) * std::max(channels, sound.channels()) * sizeof(float);
  bool fits = others + needed <= workshop_.limits().frozen_bytes;
  try {
    if (fits) sound.append(samples, stride, channels, frames);
  } catch (const std::bad_alloc&) {
    fits = false;
  }
  if (!fits) freezing_.erase(key);
  frozen_bytes_ = others + (fits ? needed : 0);
  return fits;
}

const engine::Sound* PieceHost::finish_frozen(std::uint64_t key) {
  const std::lock_guard lock(waiting_);
  auto sound = std::make_shared<audio::ResidentSound>(std::move(freezing_[key]));
  freezing_.erase(key);
  sound->finish();
  audio::SoundPointer& kept = frozen_[key];
  if (!kept) kept = std::move(sound);
  workshop_.cache().keep(key, kept);
  return kept.get();
}

}  // namespace runnel::control
