#include "clients/cli/repl/vocabulary.hpp"

#include <cctype>
#include <nlohmann/json.hpp>

#include "clients/cli/terminal.hpp"
#include "shared/error.hpp"
#include "shared/nearest_name.hpp"

namespace runnel::cli {
namespace {

using nlohmann::json;

/// "Parts of streams" becomes "parts-of-streams".
std::string as_word(std::string title) {
  for (char& c : title) c = c == ' ' ? '-' : static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return title;
}

std::string signature_of(const json& operation) {
  std::string text = "(" + operation.value("name", "");
  std::string options;
  for (const json& parameter : operation.at("parameters")) {
    const std::string role = parameter.at("role");
    (role == "option" ? options : text) += " " + parameter.value("name", "");
    if (role == "optional") text += "?";
    if (role == "rest") text += "...";
  }
  return text + (options.empty() ? "" : " {" + options.substr(1) + "}") + ")";
}

std::string help_of(const json& operation) {
  std::string text = operation.at("help");
  for (const json& parameter : operation.at("parameters")) {
    text += "\n    " + parameter.value("name", "") + ": " + parameter.value("kind", "");
    if (parameter.contains("default")) text += ", default " + parameter["default"].dump();
  }
  for (const auto& [key, label] : {std::pair{"result", "Gives"}, {"ends", "Ends"}, {"example", "Example"}}) {
    if (!operation.value(key, "").empty())
      text += std::string("\n  ") + label + ": " + operation.value(key, "");
  }
  return text;
}

}  // namespace

void Vocabulary::learn(const json& description) {
  for (const json& operation : description.at("operations")) {
    const std::string name = operation.at("name");
    if (!has(name)) families_[as_word(operation.at("family"))].push_back(name);
    add(name, signature_of(operation), help_of(operation));
    for (const json& alias : operation.at("aliases")) words_[alias] = words_[name];
  }
}

void Vocabulary::add(const std::string& name, const std::string& signature, const std::string& help) {
  words_[name] = {signature, help};
}

std::vector<std::string> Vocabulary::completions(const std::string& beginning) const {
  std::vector<std::string> names;
  for (auto word = words_.lower_bound(beginning); word != words_.end() && word->first.starts_with(beginning);
       ++word) {
    names.push_back(word->first);
  }
  return names;
}

std::string Vocabulary::signature(const std::string& name) const {
  return has(name) ? words_.at(name).signature : "";
}

std::vector<std::string> Vocabulary::families() const {
  std::vector<std::string> names;
  names.reserve(families_.size());
  for (const auto& [name, members] : families_) names.push_back(name);
  return names;
}

std::string Vocabulary::help(const std::string& topic) const {
  std::string text;
  if (has(topic)) text = "\n" + signature(topic) + "\n  " + words_.at(topic).help;
  if (families_.contains(topic)) text += "\nThe family " + topic + ":\n" + wrapped(families_.at(topic), "  ");
  if (!text.empty()) return text.substr(1);

  std::vector<std::string_view> names;
  std::vector<std::string> mentions;
  for (const auto& [name, word] : words_) {
    names.emplace_back(name);
    if ((word.signature + word.help).find(topic) != std::string::npos) mentions.push_back(name);
  }
  if (mentions.empty()) throw Error("there is no help on \"" + topic + "\"" + did_you_mean(topic, names));
  return "\"" + topic + "\" comes up in:\n" + wrapped(mentions, "  ");
}

}  // namespace runnel::cli
