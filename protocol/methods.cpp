#include "protocol/methods.hpp"

#include <algorithm>
#include <array>
#include <nlohmann/json.hpp>

namespace runnel::protocol {
namespace {

using enum Type;

constexpr bool kRequired = true;

constexpr Parameter kExpr{"expr", kTree, "The expression", kRequired};
constexpr Parameter kAt{"at", kNumber, "The frame on which it takes effect (default: at once)"};
constexpr Parameter kFade{"fade", kNumber, "Seconds to fade (default 0.02)"};
constexpr Parameter kSeed{"seed", kInteger, "Makes its chance repeatable"};

}  // namespace

// After changing a row, run scripts/generate.
const std::vector<Method>& methods() {
  static const std::vector<Method> table{
      {"play",
       "Plays a piece in a slot, in place of what is there.",
       {{"slot", kString, "The slot (default \"main\")"},
        kExpr,
        kFade,
        {"quantize", kNumber, "Waits for the next multiple of this many cycles"},
        kSeed,
        kAt}},
      {"stop", "Fades a slot out.", {{"slot", kString, "The slot (default: all)"}, kFade, kAt}},
      {"set",
       "Sets a live control.",
       {{"name", kString, "The control", kRequired}, {"value", kNumber, "Its new value", kRequired}, kAt}},
      {"def", "Defines a name for later pieces.", {{"name", kString, "The name", kRequired}, kExpr}},
      {"eval",
       "Gives the value of an expression, without playing it.",
       {kExpr, {"take", kInteger, "How many elements of a stream (default 20)"}, kSeed}},
      {"status", "Tells what is playing, and how the engine fares."},
      {"volume",
       "Sets or tells the master volume.",
       {{"value", kNumber, "The gain; 1 changes nothing"}, kAt}},
      {"tempo",
       "Sets or tells the tempo.",
       {{"cps", kNumber, "Cycles a second"},
        {"nudge", kNumber, "Cycles to gain, or to lose if negative"},
        {"cycle", kNumber, "The cycle to jump to"},
        kAt}},
      {"record",
       "Starts or stops recording.",
       {{"path", kString, "A new file under a media folder; without it, recording stops"},
        {"format", kString, "f32 (the default), s24 or s16"}}},
      {"upload",
       "Stores a sound that pieces can name like a file.",
       {{"name", kString, "The name", kRequired},
        {"data", kBytes, "A sound file"},
        {"samples", kList, "Interleaved samples, in place of data"},
        {"channels", kInteger, "Channels in samples (default 1)"},
        {"rate", kInteger, "The rate of samples (default: the daemon's)"}}},
      {"feed",
       "Queues elements for (feed name), as many as there is room for.",
       {{"name", kString, "The feed", kRequired},
        {"values", kList, "The elements: any JSON but null"},
        {"frames", kBoolean, "Lists of numbers are frames of sound"},
        {"end", kBoolean, "The stream ends after these, if all are accepted"},
        {"close", kBoolean, "The stream ends, and its queue may be used for another at any time"}}},
      {"inspect", "Shows what a slot is playing.", {{"slot", kString, "The slot (default \"main\")"}}},
      {"advance",
       "Moves a sequence on to its next part.",
       {{"slot", kString, "The slot (default \"main\")"},
        {"site", kInteger, "The sequence's fact \"advance\", from inspect", kRequired}}},
      {"mute",
       "Silences a slot while it plays on, or lets it be heard again.",
       {{"slot", kString, "The slot (default \"main\")"},
        {"muted", kBoolean, "False to hear it again (default true)"},
        kAt}},
      {"controls", "Lists the controls of what is playing, with their values and ranges."},
      {"audience",
       "Lists the members, or mutes, unmutes or removes one.",
       {{"action", kString, "list (the default), mute, unmute or remove"}, {"member", kInteger, "Whom"}}},
      {"describe", "Lists every operation and method."},
      {"subscribe",
       "Asks for notifications on this connection.",
       {{"activity", kBoolean, "Whether to be told of levels, notes and pattern steps too"}}},
      {"relay",
       "Asks for the sound of a slot on this connection.",
       {{"slot", kString, "The slot (default \"main\")"}}},
      {"clock",
       "Relates frames, cycles and the time of day.",
       {{"time", kNumber, "The client's time, in seconds since 1970; the answer then says how far off it is"},
        {"correct", kBoolean, "Allow for that in this client's time tags from now on"}}},
      {"panic", "Silences everything, and withdraws all that waits for its time."},
  };
  return table;
}

const Method* find_method(std::string_view name) {
  const auto found = std::ranges::find(methods(), name, &Method::name);
  return found == methods().end() ? nullptr : &*found;
}

nlohmann::json describe_methods() {
  constexpr std::array kTypeNames{"number", "integer", "boolean", "string", "bytes", "list", "tree", "any"};
  nlohmann::json described = nlohmann::json::array();
  for (const Method& method : methods()) {
    nlohmann::json parameters = nlohmann::json::array();
    for (const Parameter& parameter : method.parameters) {
      parameters.push_back({{"name", parameter.name},
                            {"type", kTypeNames.at(static_cast<std::size_t>(parameter.type))},
                            {"required", parameter.required},
                            {"help", parameter.help}});
    }
    described.push_back({{"name", method.name}, {"help", method.help}, {"parameters", parameters}});
  }
  return described;
}

}  // namespace runnel::protocol
