#include "server/control/piece_host.hpp"

#include <algorithm>

#include "server/control/journal/sources.hpp"
#include "server/engine/runtime.hpp"
#include "server/world/media.hpp"
#include "server/world/sounds.hpp"
#include "shared/hash.hpp"
#include "shared/url_secrets.hpp"

namespace runnel::control {
namespace {

/// A piece whose sound or file has changed is another piece, to a swap and to `freeze`. One that is first
/// named on the audio thread comes too late for both.
void count_as_part_of_piece(std::uint64_t content_hash) {
  engine::Runtime* preparing = engine::current_runtime;
  if (preparing != nullptr && preparing->may_wait)
    preparing->media_hash = hash_pair(preparing->media_hash, content_hash);
}

}  // namespace

engine::Host::Found PieceHost::sound(std::string_view name, bool may_wait) {
  const auto [key, index] = BankMember::named(name).value_or(BankMember{name});
  const std::string_view stem = key.ends_with(':') ? key.substr(0, key.size() - 1) : key;
  std::unique_lock lock(waiting_, std::defer_lock);
  if (may_wait) lock.lock();
  for (const std::string_view uploaded : {name, stem}) {
    if (const auto upload = uploads_.items().find(uploaded); upload != uploads_.items().end()) {
      if (may_wait && loaded_.try_emplace(upload->first, Loaded{{{upload->second, {}}}}).second)
        count_as_part_of_piece(upload->second->content_hash());
      return {.sound = upload->second.get(), .problem = {}};
    }
  }
  if (const auto known = loaded_.find(key); known != loaded_.end()) return known->second.found(index);
  if (!may_wait) return wish_on_tape(key, index);
  const Loaded& loaded = loaded_.emplace(key, load(key)).first->second;
  for (const LoadedSound& member : loaded.sounds) {
    if (member.sound) count_as_part_of_piece(member.sound->content_hash());
  }
  return loaded.found(index);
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

bool PieceHost::replaying() const { return sources_ != nullptr && sources_->replaying(); }

engine::Link* PieceHost::link(const engine::LinkAddress& address, bool may_wait) {
  if (replaying()) return sources_->tape.share(false) ? nullptr : replayed_link(address);
  engine::Link* found = lines_.find(address, may_wait);
  if (sources_ != nullptr) sources_->tape.share(found == nullptr);
  return found;
}

/// Only files are opened. Any other link is joined to nothing: how it stood and what it brought are on the
/// tape, and what is sent to it goes nowhere.
engine::Link* PieceHost::replayed_link(const engine::LinkAddress& address) {
  engine::Link* link = lines_.find(address, true);
  if (link == nullptr || link->state != engine::Link::State::kClosed) return link;
  if (!world::is_made_from_a_file(address.kind)) {
    link->state = engine::Link::State::kOpen;
    return link;
  }
  link->open_now();
  if (!link->problem.empty()) sources_->trouble(link->problem);
  return link;
}

void PieceHost::expect_links() {
  expects_links_ = true;
  lines_.keep_spares();
}

/// Every link that is made from a file gets it here.
std::filesystem::path PieceHost::find_file(const std::string& name) {
  if (replaying()) {
    const auto kept = sources_->files.find(without_secrets(name));
    if (kept == sources_->files.end()) throw Error("the journal does not name this file");
    count_as_part_of_piece(kept->second.hash);
    return kept->second.path;
  }
  std::filesystem::path path =
      name == world::kSystemFont ? world::system_font() : workshop_.media().find(name, folder_);
  if (!std::filesystem::is_regular_file(path)) return path;
  const MediaFile file = identify(path);
  count_as_part_of_piece(file.hash);
  if (sources_ == nullptr) return path;
  const std::lock_guard lock(sources_->media_mutex);
  sources_->files.emplace(without_secrets(name), file);
  return path;
}

engine::Feed* PieceHost::feed(std::uint64_t key, bool may_wait) {
  if (replaying()) {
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
  // A replay has other secrets in its names, but asks for them in the same order.
  const std::string key =
      has_secrets(name) ? without_secrets(name) + " " + std::to_string(++secret_sounds_) : std::string(name);
  if (replaying()) {
    auto kept = sources_->sounds.find(key);
    if (kept == sources_->sounds.end()) kept = sources_->sounds.find(name);  // a journal that hides nothing
    if (kept == sources_->sounds.end()) return {{{nullptr, "the journal does not hold this sound"}}};
    return {kept->second};
  }
  Loaded loaded = load_afresh(name);
  for (LoadedSound& sound : loaded.sounds) {
    if (!sound.file.path.empty()) sound.file = identify(sound.file.path);
  }
  const std::lock_guard lock(sources_->media_mutex);
  sources_->sounds.emplace(key, loaded.sounds);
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
  if (!replaying()) lines_.attend();
  for (; fetched_ < wished_ && !cancelled_; ++fetched_)
    wishes_[fetched_].loaded = load(wishes_[fetched_].name);
}

const engine::Sound* PieceHost::frozen(std::uint64_t key) {
  const std::lock_guard lock(waiting_);
  audio::SoundPointer& sound = frozen_[key];
  // What a plug-in or a file gave to an earlier piece is not on this one's tape.
  if (!sound && !(sources_ != nullptr && expects_links_)) sound = workshop_.cache().find(key);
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
