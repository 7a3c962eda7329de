// The commands that change what the daemon is playing, with one request each.
#include <algorithm>
#include <limits>

#include "clients/cli/commands/commands.hpp"
#include "clients/cli/commands/flags.hpp"
#include "clients/cli/terminal.hpp"
#include "clients/cli/views.hpp"
#include "shared/nearest_name.hpp"

namespace runnel::cli {

void stop_command(const Invocation& run) {
  std::string slot;
  std::optional<double> fade;
  std::optional<std::int64_t> at;
  run.line.text("SLOT", slot, "The slot to stop (default: all)");
  run.line.text("--slot NAME", slot, "The same, spelt as for play");
  add_fade_flag(run.line, fade);
  add_at_flag(run.line, at);
  Session session(run.line);
  run.line.parse(run.arguments);
  const Json playing = slot.empty() || at ? Json() : session.call("status").at("slots");
  session.call("stop", Params().with("slot", slot).with("fade", fade).with("at", at).json());
  if (playing.is_null() || playing.contains(slot)) return;
  std::vector<std::string_view> names;
  for (auto other = playing.begin(); other != playing.end(); ++other) names.emplace_back(other.key());
  complain("warning: nothing was playing in slot \"" + slot + "\"" + did_you_mean(slot, names));
}

void panic_command(const Invocation& run) {
  Session session(run.line);
  run.line.parse(run.arguments);
  session.call("panic");
}

void set_command(const Invocation& run) {
  constexpr double kLargest = std::numeric_limits<double>::max();
  std::string name;
  std::optional<double> value;
  std::optional<std::int64_t> at;
  run.line.text("NAME", name, "The name in (control \"NAME\" default)");
  run.line.number("VALUE", value, -kLargest, kLargest, "A number");
  add_at_flag(run.line, at);
  Session session(run.line);
  run.line.parse(run.arguments);
  if (name.empty() || !value) run.line.reject("give a name and a number, as in: runnel set cutoff 800");
  session.call("set", Params().with("name", name).with("value", value).with("at", at).json());

  // A control may be set before its piece plays, so only a near miss is worth a word.
  const Json controls = session.call("controls").at("controls");
  std::vector<std::string_view> names;
  for (const Json& control : controls) names.emplace_back(control.at("name").get_ref<const std::string&>());
  const std::string advice = std::ranges::count(names, name) == 0 ? did_you_mean(name, names) : "";
  if (!advice.empty()) complain("warning: nothing that is playing has a control \"" + name + "\"" + advice);
}

void volume_command(const Invocation& run) {
  std::optional<double> gain;
  std::optional<std::int64_t> at;
  run.line.number("GAIN", gain, 0, 100, "0 is silent, 1 leaves the sound as it is");
  add_at_flag(run.line, at);
  Session session(run.line);
  run.line.parse(run.arguments);
  say(describe_volume(session.call("volume", Params().with("value", gain).with("at", at).json())));
}

void tempo_command(const Invocation& run) {
  constexpr double kBpmOfOneCps = 4 * 60;
  std::optional<double> cps;
  std::optional<double> bpm;
  std::optional<double> nudge;
  std::optional<double> cycle;
  std::optional<std::int64_t> at;
  run.line.number("CPS", cps, 1e-4, 1e3, "Cycles a second");
  run.line.number("--bpm BEATS", bpm, 1, 1e5, "Beats a minute, four to a cycle, in place of CPS");
  run.line.number("--nudge CYCLES", nudge, -1e3, 1e3, "Run fast or slow until this much is made up");
  run.line.number("--cycle CYCLE", cycle, -1e12, 1e12, "Jump to this cycle");
  add_at_flag(run.line, at);
  Session session(run.line);
  run.line.parse(run.arguments);
  if (cps && bpm) run.line.reject("give CPS or --bpm, not both");
  if (bpm) cps = *bpm / kBpmOfOneCps;
  say(describe_tempo(session.call(
      "tempo", Params().with("cps", cps).with("nudge", nudge).with("cycle", cycle).with("at", at).json())));
}

}  // namespace runnel::cli
