#include "server/control/workshop.hpp"

#include <fmt/core.h>

#include "server/control/journal/sources.hpp"
#include "server/world/sounds.hpp"
#include "shared/hash.hpp"
#include "shared/read_file.hpp"

namespace runnel::control {

Workshop::Workshop(const Options& options)
    : options_(options), media_(options.media), cache_(options.limits.cache_bytes) {
  try {
    pool_ = std::make_unique<engine::Pool>(limits().pool_bytes, !options.offline);
  } catch (const std::bad_alloc&) {
    throw Error(fmt::format("there is not enough memory for a pool of {} MiB; lower --pool",
                            limits().pool_bytes / kMebibyte));
  }
}

language::Program Workshop::compile(language::TreePointer piece, const Library& library,
                                    Sources* sources) const {
  const auto find = [&](const std::string& name, const protocol::Tree& importer) {
    if (sources == nullptr) return import(name, importer, library);
    language::TreePointer& kept = sources->imports[{importer.source, name}];
    if (!kept) kept = import(name, importer, library);
    return kept;
  };
  return language::compile(std::move(piece), {.definitions = &library.definitions.items(), .import = find});
}

language::TreePointer Workshop::import(const std::string& name, const protocol::Tree& importer,
                                       const Library& library) const {
  const std::string file = import_file_name(name);
  const std::filesystem::path folder = std::filesystem::path(importer.source).parent_path();
  if (language::TreePointer sent = stand_in(library.definitions, folder / file)) return sent;
  const std::filesystem::path path = media_.find(file, folder);
  if (!std::filesystem::is_regular_file(path)) throw Error(fmt::format("\"{}\" is not a file", file));
  return std::make_shared<protocol::Tree>(
      protocol::read_piece(read_source(path, limits().source_bytes), path, limits().tree));
}

audio::SoundPointer Workshop::load(const std::string& name, const std::filesystem::path& nearby) {
  const std::filesystem::path path = media_.find(name, nearby);
  const std::uint64_t key = audio::file_identity(path);
  if (audio::SoundPointer cached = cache_.find(key)) return cached;
  audio::SoundPointer sound = audio::load_sound(path, name, rate(), limits().resident_bytes);
  // A streamed sound opens at once, and keeps a thread busy for as long as it lives.
  if (sound->resident(0) != nullptr) cache_.keep(key, sound);
  return sound;
}

audio::SoundPointer Workshop::load_from_outside(const std::string& name, const std::atomic<bool>& cancelled) {
  const std::uint64_t key = hash_text(name);
  if (audio::SoundPointer cached = cache_.find(key)) return cached;
  audio::SoundPointer sound =
      world::load_outside_sound(world_, name, limits().fetched_bytes, [&] { return cancelled.load(); });
  cache_.keep(key, sound);
  return sound;
}

engine::Settings Workshop::settings(std::uint64_t seed) const {
  engine::Settings settings;
  settings.rate = rate();
  settings.seed = seed;
  settings.offline = options_.offline;
  settings.threads = options_.threads;
  settings.log_notes = options_.log_notes;
  settings.max_voices = limits().voices;
  settings.max_bytes = limits().heap_bytes;
  settings.patience_seconds = limits().patience_seconds;
  return settings;
}

std::string read_source(const std::string& path, std::size_t most_bytes) {
  return read_whole_file(path, most_bytes, fmt::format("{} bytes (--max-message)", most_bytes));
}

}  // namespace runnel::control
