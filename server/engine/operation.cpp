// Calling an operation. Declaring one is in operation_registry.cpp.
#include "server/engine/operation.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "server/engine/mappable.hpp"
#include "server/engine/slots.hpp"

namespace runnel::engine {
namespace {

/// A place to word a complaint, and then make it a fault.
struct Complaint {
  std::array<char, 400> memory{};
  FixedWriter writer{memory};

  Value raise() const {
    fail(writer.text());
    return {};
  }
};

template <class Word>
[[gnu::cold, gnu::noinline]] Value complain(Word word) {
  Complaint complaint;
  word(complaint.writer);
  return complaint.raise();
}

/// Takes a complaint that will be worded again if it is needed.
class Ignorer final : public Writer {
  void put(std::string_view /*text*/) override {}
  bool full() const override { return true; }
};

bool is_computed_nan(const Value& value) {
  return value.is(Kind::kNumber) && std::isnan(value.number()) && !absent(value);
}

bool is_numeric(ParameterKind kind) {
  return kind == ParameterKind::kNumber || kind == ParameterKind::kSignal;
}

bool may_be_absent(const Parameter& parameter) {
  return parameter.fallback.empty() &&
         (parameter.role == Parameter::Role::kOptional || parameter.role == Parameter::Role::kOption);
}

std::string_view expectation(ParameterKind kind) {
  constexpr std::array kWords{"anything",           "a number",   "a number or a stream",
                              "a stream or a list", "a function", "a list",
                              "a record",           "a string",   "a pattern"};
  return kWords[static_cast<std::size_t>(kind)];
}

}  // namespace

bool Operation::accepts(ParameterKind parameter, Kind value) {
  switch (parameter) {
    case ParameterKind::kAny:
      return true;
    case ParameterKind::kNumber:
      return value == Kind::kNumber || value == Kind::kFraction;
    case ParameterKind::kSignal:
    case ParameterKind::kStream:
      return value != Kind::kString && value != Kind::kRecord && value != Kind::kFunction;
    case ParameterKind::kFunction:
      return value == Kind::kFunction;
    case ParameterKind::kList:
      return value == Kind::kList || value == Kind::kFrame;
    case ParameterKind::kRecord:
      return value == Kind::kRecord;
    case ParameterKind::kString:
      return value == Kind::kString;
    case ParameterKind::kPattern:
      return value != Kind::kFunction;
  }
  return false;
}

bool Operation::takes_options_at(std::size_t count) const {
  if (options_ == 0 || count <= required_) return false;
  return count > positional_ || !accepts(parameter(count - 1).kind, Kind::kRecord);
}

void Operation::write_usage(Writer& out) const {
  out << "(" << name();
  for (const Parameter& each : info_.parameters) {
    const bool optional = each.role == Parameter::Role::kOptional;
    const bool first_option = &each == info_.parameters.data() + positional_;
    out << (optional ? " [" : first_option ? " {" : " ") << each.name;
    out << (optional ? "]" : each.role == Parameter::Role::kRest ? " ..." : "");
  }
  out << (options_ > 0 ? "})" : ")");
}

bool Operation::check_count(std::size_t count, Writer& complaint) const {
  if (count >= required_ && (variadic_ || count <= positional_)) return true;
  complaint << name() << " takes " << (variadic_ ? "at least " : "") << required_;
  if (!variadic_ && positional_ > required_) complaint << " to " << positional_;
  complaint << ((variadic_ ? required_ : positional_) == 1 ? " argument" : " arguments");
  complaint << ", but got " << count << ": expected ";
  write_usage(complaint);
  return false;
}

void Operation::complain_of_kind(const Parameter& parameter, Writer& complaint) const {
  complaint << name() << " expected " << expectation(parameter.kind) << " for `" << parameter.name
            << "`, but got ";
}

bool Operation::check_argument(const Parameter& parameter, const Value& value, Writer& complaint) const {
  if (accepts(parameter.kind, value.kind())) return true;
  complain_of_kind(parameter, complaint);
  complaint << value;
  return false;
}

const Parameter* Operation::find_option(std::string_view option, Writer& complaint) const {
  const auto options = std::span(info_.parameters).subspan(positional_);
  const auto found = std::ranges::find(options, option, &Parameter::name);
  if (found != options.end()) return &*found;
  complaint << name() << " has no option `" << cut_text(option, 60) << "`: expected ";
  write_usage(complaint);
  return nullptr;
}

Value Operation::call(Arguments arguments) const {
  if (options_ == 0 && (variadic_ ? arguments.size() >= required_ : arguments.size() == positional_)) {
    return run_checked(arguments);
  }
  return call_with_defaults(arguments);
}

[[gnu::noinline]] Value Operation::call_with_defaults(Arguments arguments) const {
  const bool has_options = takes_options_at(arguments.size()) && arguments.back().is(Kind::kRecord);
  const std::size_t given = arguments.size() - (has_options ? 1 : 0);
  Ignorer ignorer;
  if (!check_count(given, ignorer)) return complain([&](Writer& out) { check_count(given, out); });

  const Slots filled(fallbacks_.size());
  for (std::size_t i = 0; i < fallbacks_.size(); ++i) filled[i] = i < given ? arguments[i] : fallbacks_[i];
  for (const Field& field : has_options ? arguments.back().as<Record>().items() : std::span<Field>()) {
    const Parameter* option = find_option(field.key->text, ignorer);
    if (option == nullptr) return complain([&](Writer& out) { find_option(field.key->text, out); });
    filled[option - info_.parameters.data()] = field.value;
  }
  return run_checked(filled);
}

Value Operation::run_checked(Arguments arguments) const {
  const Call checked{{arguments.data(), arguments.size()}, *this};
  Traits given = 0;
  const Value* pattern = nullptr;
  for (std::size_t i = 0; i < checked.size(); ++i) {
    const Value& argument = checked[i];
    given |= argument.traits();
    if (argument.is(Kind::kPattern)) pattern = &argument;
    // An operation may turn its setting into a position or a count, which a NaN would put anywhere.
    if (is_computed_nan(argument) && is_numeric(parameter(i).kind) && !has(kPointwise)) {
      return complain([this, i](Writer& out) {
        complain_of_kind(parameter(i), out);
        out << "something that is not a number (NaN)";
      });
    }
    const unsigned accepted = accepted_[std::min(i, kMaxParameters - 1)];
    if ((accepted >> static_cast<unsigned>(argument.kind()) & 1U) != 0) continue;
    if (absent(argument) && may_be_absent(parameter(i))) continue;
    return complain([this, i, &argument](Writer& out) { check_argument(parameter(i), argument, out); });
  }
  // While tracing, a stand-in means one number, which only pointwise operations can treat as a stream;
  // and what has chance or effects must be done anew for each element.
  if (runtime().tracing) {
    const bool traceable =
        (given & kTraced) != 0 ? has(kPointwise) : ((given | traits) & (kChance | kLive)) == 0;
    if (!traceable) fail("cannot be traced");
  }
  if (pattern != nullptr && has(kPointwise)) {
    if (Value result; pattern->as<Mappable>().map_over(checked, result)) return result;
  }
  return spend() ? run_(checked) : Value();
}

}  // namespace runnel::engine
