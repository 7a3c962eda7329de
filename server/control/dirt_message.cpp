#include "server/control/dirt_message.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "server/engine/text.hpp"
#include "shared/error.hpp"

namespace runnel::control {
namespace {

using engine::SentNote;
using protocol::OscArgument;

/// A later value of a name replaces an earlier one.
std::map<std::string, OscArgument> controls_of(const std::vector<OscArgument>& arguments) {
  if (arguments.size() % 2 != 0)
    throw Error("/dirt/play expected pairs of a name and a value, but one is incomplete");
  std::map<std::string, OscArgument> controls;
  for (std::size_t i = 0; i < arguments.size(); i += 2) {
    const auto* name = std::get_if<std::string>(&arguments[i]);
    if (name == nullptr)
      throw Error(fmt::format("/dirt/play expected a control's name as argument {}", i + 1));
    controls[*name == "delta" ? "dur" : *name] = arguments[i + 1];
  }
  return controls;
}

double number_of(const std::string& name, const OscArgument& value) {
  if (const auto* whole = std::get_if<std::int64_t>(&value)) return static_cast<double>(*whole);
  if (const auto* truth = std::get_if<bool>(&value)) return *truth ? 1 : 0;
  if (const auto* number = std::get_if<double>(&value); number != nullptr && std::isfinite(*number))
    return *number;
  throw Error(
      fmt::format("/dirt/play expected a finite number or a word for `{}`", engine::cut_text(name, 60)));
}

}  // namespace

SentNote read_dirt_message(const protocol::OscMessage& message, int speakers) {
  std::map<std::string, OscArgument> controls = controls_of(message.arguments);
  if (speakers > 2) controls.emplace("speakers", std::int64_t{speakers});
  SentNote note;
  std::size_t used = 0;
  const auto keep = [&](const std::string& text) {
    if (text.size() > note.characters.size() - used || note.count == note.controls.size()) {
      throw Error(fmt::format("/dirt/play may have {} controls, with {} bytes of names and words",
                              note.controls.size(), note.characters.size()));
    }
    std::ranges::copy(text, note.characters.begin() + used);
    used += text.size();
    return SentNote::Word{static_cast<std::uint16_t>(used - text.size()),
                          static_cast<std::uint16_t>(text.size())};
  };
  for (const auto& [name, value] : controls) {
    const auto* word = std::get_if<std::string>(&value);
    const SentNote::Control control{keep(name), word != nullptr ? keep(*word) : SentNote::Word{},
                                    word != nullptr ? 0 : number_of(name, value)};
    note.controls[note.count++] = control;
  }
  return note;
}

}  // namespace runnel::control
