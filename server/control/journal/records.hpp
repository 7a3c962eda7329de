#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <nlohmann/json.hpp>
#include <string>

#include "server/control/journal/file.hpp"
#include "server/control/journal/media_hash.hpp"
#include "server/control/library.hpp"
#include "server/engine/room.hpp"
#include "server/engine/stage/command.hpp"

// How things are spelt in a journal, each way side by side. docs/reliability.md gives the format.
namespace runnel::control {

/// Sixteen hexadecimal digits, since many readers of JSON keep only 53 bits of a number.
std::string to_hex(std::uint64_t number);
std::uint64_t from_hex(const nlohmann::json& digits);

/// The field `name`. Throws Error unless it lies within the bounds.
double number_in(const nlohmann::json& record, const char* name, double least, double most);
std::int64_t frames_in(const nlohmann::json& record, const char* name);

/// An id, a size or a node's number. Throws Error for any other value.
std::uint64_t whole_number(const nlohmann::json& value, std::uint64_t most = UINT64_MAX);

/// The bytes that the field `data` spells.
std::string data_in(const nlohmann::json& record);

nlohmann::json tree_record(const protocol::Tree& tree);
language::TreePointer tree_from(const nlohmann::json& record);

nlohmann::json file_record(const MediaFile& file);
MediaFile file_from(const nlohmann::json& record);

nlohmann::json samples_record(const engine::Sound& sound);

/// All but the track of a play and the cell of a control, which only the caller can name or find.
nlohmann::json command_record(const engine::Command& command);
engine::Command command_from(const nlohmann::json& record);

nlohmann::json event_record(const engine::RoomEvent& event);
engine::RoomEvent event_from(const nlohmann::json& record);

/// The library as a journal's `samples` and `library` records leave it.
struct RecordedLibrary {
  /// Passes over other kinds of record.
  void follow(const nlohmann::json& record);

  Library library;
  std::map<std::string, audio::SoundPointer> samples;  // by hash
};

/// Shows each record and its type to `visit`, and turns complaints about its fields into an Error that
/// names the line.
void for_each_record(const JournalRun& run, const std::string& path,
                     const std::function<void(const std::string&, const nlohmann::json&)>& visit);

}  // namespace runnel::control
