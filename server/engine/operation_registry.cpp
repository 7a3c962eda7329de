// Declaring operations, which happens before `main`, and finding them.
#include <algorithm>
#include <array>
#include <charconv>

#include <stdexcept>
#include <string>
#include <unordered_map>

#include "server/engine/operation.hpp"
#include "shared/hash.hpp"

namespace runnel::engine {
namespace {

constexpr std::array<std::string_view, 9> kKindNames{"any",  "number", "signal", "stream", "fn",
                                                     "list", "record", "string", "pattern"};
constexpr std::array<std::string_view, 4> kTimingNames{"", "reached", "needed", "recursive"};

std::vector<const Operation*>& declared() {
  static std::vector<const Operation*> operations;
  return operations;
}

/// Takes off and returns what comes before the first `separator`, or all of it.
std::string_view take_until(std::string_view& text, char separator) {
  const std::string_view first = text.substr(0, text.find(separator));
  text.remove_prefix(std::min(text.size(), first.size() + 1));
  return first;
}

bool take_suffix(std::string_view& text, std::string_view suffix) {
  if (!text.ends_with(suffix)) return false;
  text.remove_suffix(suffix.size());
  return true;
}

template <class Enum, std::size_t kCount>
Enum named(const std::array<std::string_view, kCount>& names, std::string_view name) {
  const auto found = std::ranges::find(names, name);
  if (found == names.end()) throw std::logic_error("unknown word in a signature: " + std::string(name));
  return static_cast<Enum>(found - names.begin());
}

}  // namespace

std::string_view name_of(ParameterKind kind) {
  return kind == ParameterKind::kFunction ? "function" : kKindNames[static_cast<std::size_t>(kind)];
}

Operation::Operation(std::string_view family, const Declaration& declaration)
    : on_numbers(declaration.on_numbers), run_(declaration.run), flags_(declaration.flags) {
  traits = declaration.traits;
  info_.family = family;
  info_.ends = declaration.ends;
  info_.help = declaration.help;
  info_.example = declaration.example;
  parse(declaration.signature);
  for (std::size_t i = 0; i < kMaxParameters && !info_.parameters.empty(); ++i) {
    for (unsigned kind = 0; kind <= static_cast<unsigned>(Kind::kPattern); ++kind) {
      accepted_[i] |= accepts(parameter(i).kind, static_cast<Kind>(kind)) ? 1U << kind : 0;
    }
  }
  name_hash_ = hash_text(info_.name);
  declared().push_back(this);
}

void Operation::parse(std::string_view signature) {
  std::string_view names = take_until(signature, ' ');
  info_.name = take_until(names, '|');
  while (!names.empty()) info_.aliases.push_back(take_until(names, '|'));
  bool in_options = false;
  for (std::string_view word; (word = take_until(signature, ' ')) != "->";) {
    if (word.starts_with('{')) {
      in_options = true;
      word.remove_prefix(1);
    }
    take_suffix(word, "}");
    parse_parameter(word, in_options);
  }
  info_.result = signature;
  if (info_.parameters.size() > kMaxParameters ||
      (variadic_ && (options_ > 0 || positional_ != required_ + 1))) {
    throw std::logic_error("unsupported signature for " + std::string(info_.name));
  }
}

void Operation::parse_parameter(std::string_view word, bool option) {
  Parameter parameter;
  parameter.name = take_until(word, ':');
  std::string_view kind = take_until(word, '=');
  parameter.fallback = word;
  std::string_view timing = kind;
  kind = take_until(timing, '@');
  parameter.timing = named<Parameter::Timing>(kTimingNames, timing);
  if (option) {
    parameter.role = Parameter::Role::kOption;
  } else if (take_suffix(kind, "...")) {
    parameter.role = Parameter::Role::kRest;
  } else if (take_suffix(kind, "?") || !word.empty()) {
    parameter.role = Parameter::Role::kOptional;
  }
  parameter.kind = named<ParameterKind>(kKindNames, kind);
  info_.parameters.push_back(parameter);
  ++(option ? options_ : positional_);
  required_ += parameter.role == Parameter::Role::kRequired ? 1 : 0;
  variadic_ = variadic_ || parameter.role == Parameter::Role::kRest;

  if (word.starts_with('"')) {
    strings_.push_back(std::make_unique<String>(word.substr(1, word.size() - 2)));
    fallbacks_.emplace_back(Ref<const String>(strings_.back().get()));
  } else if (word == "true" || word == "false") {
    fallbacks_.push_back(Value::boolean(word == "true"));
  } else {
    auto number = std::bit_cast<double>(kAbsentBits);
    std::from_chars(word.data(), word.data() + word.size(), number);
    fallbacks_.emplace_back(number);
  }
}

const Operation* find_operation(std::string_view name) {
  static const auto by_name = [] {
    std::unordered_map<std::string_view, const Operation*> table;
    const auto enter = [&](std::string_view key, const Operation* operation) {
      if (!table.emplace(key, operation).second)
        throw std::logic_error("two operations are called " + std::string(key));
    };
    for (const Operation* operation : declared()) {
      enter(operation->name(), operation);
      for (const std::string_view alias : operation->info().aliases) enter(alias, operation);
    }
    return table;
  }();
  const auto found = by_name.find(name);
  return found == by_name.end() ? nullptr : found->second;
}

const std::vector<const OperationInfo*>& all_operations() {
  static const auto sorted = [] {
    std::vector<const OperationInfo*> infos;
    for (const Operation* operation : declared()) infos.push_back(&operation->info());
    std::ranges::stable_sort(infos, {}, &OperationInfo::family);
    return infos;
  }();
  return sorted;
}

}  // namespace runnel::engine
