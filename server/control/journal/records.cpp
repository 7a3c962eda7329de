#include "server/control/journal/records.hpp"

#include <fmt/core.h>

#include <charconv>
#include <cstring>
#include <set>

#include "protocol/json.hpp"
#include "protocol/ordered_json.hpp"
#include "protocol/write.hpp"
#include "server/audio/resident_sound.hpp"
#include "server/control/base64.hpp"
#include "server/engine/moment.hpp"

namespace runnel::control {
namespace {

using nlohmann::json;

constexpr double kFarthest = 1e18;
constexpr std::array<std::string_view, 5> kDoings{"join", "leave", "value", "tap", "text"};

/// A field that no daemon could have written.
struct Damage : Error {
  using Error::Error;
};

/// What `read` gives. Whatever it refuses in a field is damage too.
template <class Read>
auto undamaged(Read read) {
  try {
    return read();
  } catch (const Error& error) {
    throw Damage(error.what());
  }
}

json fields(const engine::Panic& /*panic*/) { return {{"do", "panic"}}; }
json fields(const engine::SetControl& set) { return {{"do", "set"}, {"value", set.value}}; }
json fields(const engine::SetVolume& set) { return {{"do", "volume"}, {"value", set.gain}}; }

json fields(const engine::Play& play) {
  return {
      {"do", "play"}, {"slot", to_hex(play.slot)}, {"fade", play.fade_frames}, {"quantize", play.quantum}};
}

json fields(const engine::Stop& stop) {
  json record{{"do", "stop"}, {"fade", stop.fade_frames}};
  if (stop.slot) record["slot"] = to_hex(*stop.slot);
  return record;
}

json fields(const engine::SetTempo& set) {
  json record{{"do", "tempo"}, {"nudge", set.nudge}};
  if (set.cycles_per_second) record["cps"] = *set.cycles_per_second;
  if (set.seek) record["cycle"] = *set.seek;
  return record;
}

json fields(const engine::Shed& shed) {
  return {{"do", "shed"}, {"slot", to_hex(shed.slot)}, {"share", shed.share}};
}

json fields(const engine::Mute& mute) {
  return {{"do", "mute"}, {"slot", to_hex(mute.slot)}, {"muted", mute.muted}};
}

json fields(const engine::Advance& advance) {
  return {{"do", "advance"}, {"slot", to_hex(advance.slot)}, {"site", advance.site}};
}

decltype(engine::Command::action) action_from(const json& record) {
  const auto optional = [&](const char* name, double least, double most) {
    return record.contains(name) ? std::optional(number_in(record, name, least, most)) : std::nullopt;
  };
  const auto slot = [&] { return from_hex(record.at("slot")); };
  const std::string verb = record.at("do");
  if (verb == "panic") return engine::Panic{};
  if (verb == "set") return engine::SetControl{nullptr, record.at("value")};
  if (verb == "volume") return engine::SetVolume{number_in(record, "value", 0, 100)};
  if (verb == "shed") return engine::Shed{slot(), number_in(record, "share", 0, 1)};
  if (verb == "mute") return engine::Mute{slot(), record.at("muted")};
  if (verb == "advance")
    return engine::Advance{slot(), static_cast<engine::Site>(whole_number(record.at("site"), UINT32_MAX))};
  if (verb == "play")
    return engine::Play{slot(), nullptr, frames_in(record, "fade"), number_in(record, "quantize", 0, 1e6)};
  if (verb == "stop") {
    return engine::Stop{record.contains("slot") ? std::optional(slot()) : std::nullopt,
                        frames_in(record, "fade")};
  }
  if (verb == "tempo") {
    return engine::SetTempo{optional("cps", 1e-4, 1e3), optional("cycle", -1e12, 1e12),
                            number_in(record, "nudge", -1e3, 1e3)};
  }
  throw Damage(fmt::format("there is no command \"{}\"", verb));
}

/// Each node before its children, and a record's fields in order of name.
std::vector<protocol::NodeId> nodes_in_order(const protocol::Tree& tree) {
  std::vector<protocol::NodeId> order;
  for (std::vector<protocol::NodeId> left{tree.root}; !left.empty();) {
    order.push_back(left.back());
    left.pop_back();
    const protocol::Node& node = tree[order.back()];
    if (node.kind != protocol::NodeKind::kRecord) {
      left.insert(left.end(), node.children.rbegin(), node.children.rend());
      continue;
    }
    std::multimap<std::string_view, protocol::NodeId, std::greater<>> fields;
    for (std::size_t i = 0; i < node.names.size(); ++i) fields.emplace(node.names[i], node.children[i]);
    for (const auto& [name, child] : fields) left.push_back(child);
  }
  return order;
}

/// The numbers of nodes depend on the spelling that a tree was read from. Commands name places by them.
protocol::Tree renumbered(protocol::Tree tree, const json& record) {
  const std::vector<protocol::NodeId> order = nodes_in_order(tree);
  std::vector<protocol::NodeId> numbers;
  for (const json& number : record.at("numbers").get_ref<const json::array_t&>())
    numbers.push_back(static_cast<protocol::NodeId>(whole_number(number, UINT32_MAX)));
  const auto size =
      static_cast<std::size_t>(number_in(record, "nodes", 1, 4.0 * static_cast<double>(order.size()) + 64));
  const std::set<protocol::NodeId> distinct(numbers.begin(), numbers.end());
  if (numbers.size() != order.size() || distinct.size() != order.size() || *distinct.rbegin() >= size)
    throw Damage("a tree's numbers do not fit it");
  std::vector<protocol::NodeId> number_of(tree.nodes.size(), numbers[0]);
  for (std::size_t i = 0; i < order.size(); ++i) number_of[order[i]] = numbers[i];
  protocol::Tree result{tree.source, std::vector<protocol::Node>(size), numbers[0]};
  for (protocol::Node& unused : result.nodes) unused.parent = result.root;  // so that it too has a place
  for (const protocol::NodeId old : order) {
    protocol::Node& node = result.nodes[number_of[old]] = std::move(tree.nodes[old]);
    node.parent = number_of[node.parent];
    for (protocol::NodeId& child : node.children) child = number_of[child];
  }
  return result;
}

audio::SoundPointer sound_from(const json& record) {
  const auto channels = static_cast<int>(number_in(record, "channels", 1, engine::kMaxChannels));
  const std::string bytes = data_in(record);
  std::vector<float> samples(bytes.size() / sizeof(float) + 1);
  std::memcpy(samples.data(), bytes.data(), bytes.size());
  const auto frames = static_cast<int>(bytes.size() / sizeof(float) / channels);
  auto sound = std::make_shared<audio::ResidentSound>();
  sound->append(samples.data(), frames, channels, frames);
  sound->finish();
  return sound;
}

}  // namespace

std::string to_hex(std::uint64_t number) { return fmt::format("{:016x}", number); }

std::uint64_t from_hex(const json& digits) {
  const auto& text = digits.get_ref<const std::string&>();
  std::uint64_t number = 0;
  if (std::from_chars(text.data(), text.data() + text.size(), number, 16).ec != std::errc())
    throw Damage("expected hexadecimal digits");
  return number;
}

double number_in(const json& record, const char* name, double least, double most) {
  const double number = record.at(name);
  if (number < least || number > most)
    throw Damage(fmt::format("\"{}\" must be from {} to {}", name, least, most));
  return number;
}

std::int64_t frames_in(const json& record, const char* name) {
  return static_cast<std::int64_t>(number_in(record, name, 0, kFarthest));
}

std::uint64_t whole_number(const json& value, std::uint64_t most) {
  if (!value.is_number_integer() || value < 0 || value.get<std::uint64_t>() > most)
    throw Damage(fmt::format("expected a whole number from 0 to {}", most));
  return value;
}

std::string data_in(const json& record) {
  return undamaged([&] { return decode_base64(record.at("data").get_ref<const std::string&>()); });
}

json tree_record(const protocol::Tree& tree) {
  return {{"source", tree.source},
          {"json", protocol::write_json(tree)},
          {"nodes", tree.nodes.size()},
          {"numbers", nodes_in_order(tree)}};
}

language::TreePointer tree_from(const json& record) {
  constexpr protocol::TreeLimits kWidest{.nesting = 2048, .nodes = 1'000'000'000};
  protocol::Tree tree = undamaged([&] {
    const json value = protocol::parse_json_with_trees(record.at("json").get_ref<const std::string&>(), "",
                                                       kWidest, protocol::TreesAre::kTheWhole);
    return protocol::read_json(value, record.at("source"), kWidest);
  });
  return std::make_shared<protocol::Tree>(renumbered(std::move(tree), record));
}

json file_record(const MediaFile& file) {
  return {{"file", file.path}, {"bytes", file.bytes}, {"hash", to_hex(file.hash)}};
}

MediaFile file_from(const json& record) {
  return {record.at("file").get<std::string>(), whole_number(record.at("bytes")),
          from_hex(record.at("hash"))};
}

json samples_record(const engine::Sound& sound) {
  std::string bytes;
  for (int channel = 0; channel < sound.channels(); ++channel)
    bytes.append(reinterpret_cast<const char*>(sound.resident(channel)), sound.frames() * sizeof(float));
  return {{"type", "samples"},
          {"hash", to_hex(sound.content_hash())},
          {"channels", sound.channels()},
          {"data", encode_base64(bytes)}};
}

json command_record(const engine::Command& command) {
  json record = std::visit([](const auto& action) { return fields(action); }, command.action);
  record["type"] = "command";
  if (command.at) record["at"] = *command.at;
  return record;
}

engine::Command command_from(const json& record) {
  if (!record.contains("at")) return {action_from(record)};
  return {action_from(record), static_cast<std::int64_t>(number_in(record, "at", -kFarthest, kFarthest))};
}

json event_record(const engine::RoomEvent& event) {
  return {{"type", "audience"},
          {"frame", event.frame},
          {"kind", kDoings.at(static_cast<std::size_t>(event.kind))},
          {"member", event.member},
          {"key", to_hex(event.key)},
          {"value", event.value},
          {"text", event.text.view()}};
}

engine::RoomEvent event_from(const json& record) {
  const auto* kind = std::ranges::find(kDoings, record.at("kind").get<std::string>());
  if (kind == kDoings.end()) throw Damage("a member can do no such thing");
  engine::RoomEvent event{.kind = static_cast<engine::RoomEvent::Kind>(kind - kDoings.begin()),
                          .member = static_cast<engine::MemberId>(number_in(record, "member", 1, UINT32_MAX)),
                          .key = from_hex(record.at("key")),
                          .value = record.at("value"),
                          .frame = frames_in(record, "frame")};
  event.text.assign(record.at("text").get<std::string>());
  return event;
}

void RecordedLibrary::follow(const json& record) {
  const json type = record.value("type", json());
  if (type == "samples") samples[record.at("hash")] = sound_from(record);
  if (type != "library") return;
  for (const auto& [name, tree] : record.at("definitions").items())
    library.definitions.put(name, tree.is_null() ? nullptr : tree_from(tree));
  for (const auto& [name, hash] : record.at("uploads").items())
    library.uploads.put(name, hash.is_null() ? nullptr : samples.at(hash));
}

void for_each_record(const JournalRun& run, const std::string& path,
                     const std::function<void(const std::string&, const json&)>& visit) {
  std::size_t line = run.first_line;
  const auto damaged = [&](std::string_view cause) {
    return Error(fmt::format("cannot read the journal \"{}\": line {} is damaged: {}", path, line, cause));
  };
  try {
    for (const json& record : run.records) {
      visit(record.value("type", ""), record);
      ++line;
    }
  } catch (const json::exception& error) {
    const std::string_view cause = error.what();
    throw damaged(cause.substr(cause.find(' ') + 1));  // after the library's own number for it
  } catch (const Damage& error) {
    throw damaged(error.what());
  } catch (const std::out_of_range&) {
    throw damaged("it names something that no earlier line holds");
  }
}

}  // namespace runnel::control
