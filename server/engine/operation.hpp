#pragma once

#include <bit>
#include <cstdint>
#include <memory>
#include <string_view>
#include <vector>

#include "server/engine/operation_info.hpp"
#include "server/engine/value.hpp"

namespace runnel::engine {

class Operation;

/// The arguments of an operation, checked against its declaration. Defaults are filled in and options
/// follow in the order they were declared; an option without a default that was not given is `absent`.
struct Call : Arguments {
  const Operation& operation;
};

/// A NaN that no arithmetic makes, so that one which a piece computes is still a number to be checked.
inline constexpr std::uint64_t kAbsentBits = 0x7ff8'0000'0000'ab5eU;

inline bool absent(const Value& value) {
  return value.is(Kind::kNumber) && std::bit_cast<std::uint64_t>(value.number()) == kAbsentBits;
}

/// Facts about an operation that the compiler and the evaluator act on.
using Flags = std::uint8_t;
inline constexpr Flags kPointwise = 1U
                                    << 0U;  // on streams it does element by element what it does on numbers
inline constexpr Flags kLoads = 1U << 1U;   // its first argument names a sound, to be loaded ahead
inline constexpr Flags kAhead = 1U << 2U;   // evaluated ahead wherever it uses no local names
inline constexpr Flags kSameChance = 1U << 3U;  // its subject draws the chance that it would draw alone
inline constexpr Flags kGathers = 1U << 4U;     // more arguments leave the chance of the first as it is
inline constexpr Flags kMixes = 1U << 5U;       // its chance identity is kMixChance

/// Everything about an operation, in one place. A signature reads like
///
///     "lowpass hz:signal s:signal {q:signal=0.707} -> stream"
///
/// Other names follow the name after `|`. A parameter's kind may be followed by `=default` or `?` to make
/// it optional, by `...` for any number of arguments, and by `@reached`, `@needed` or `@recursive` to put
/// off its evaluation (see Parameter::Timing). Options stand in braces.
struct Declaration {
  std::string_view signature;
  std::string_view ends = {};
  std::string_view help;
  std::string_view example;
  Value (*run)(const Call&);
  Traits traits = 0;
  Flags flags = 0;

  /// What `run` gives for two plain numbers, which lets the evaluator skip the call.
  double (*on_numbers)(double, double) = nullptr;
};

/// A built-in function. Defining one at namespace scope is all it takes to add it to the language.
class Operation final : public Function {
 public:
  Operation(std::string_view family, const Declaration& declaration);
  Operation(const Operation&) = delete;

  Value call(Arguments arguments) const override;
  Identity identify() const override { return {name_hash_, name_hash_}; }

  const OperationInfo& info() const { return info_; }
  std::string_view name() const { return info_.name; }
  bool has(Flags flag) const { return (flags_ & flag) != 0; }

  /// The parameter that the `index`th of a checked call's arguments is for.
  const Parameter& parameter(std::size_t index) const {
    return info_.parameters[index < info_.parameters.size() ? index : info_.parameters.size() - 1];
  }

  /// The index of the last argument before the options.
  std::size_t subject(const Arguments& arguments) const { return arguments.size() - options_ - 1; }

  /// Whether a record as the last of `count` arguments is the options.
  bool takes_options_at(std::size_t count) const;

  // These word their complaint, so that the compiler and the evaluator say the same.
  bool check_count(std::size_t count, Writer& complaint) const;
  bool check_argument(const Parameter& parameter, const Value& value, Writer& complaint) const;
  void complain_of_kind(const Parameter& parameter, Writer& complaint) const;
  const Parameter* find_option(std::string_view name, Writer& complaint) const;

  static bool accepts(ParameterKind parameter, Kind value);

  double (*const on_numbers)(double, double);

 private:
  static constexpr std::size_t kMaxParameters = 16;

  void parse(std::string_view signature);
  void parse_parameter(std::string_view word, bool option);
  Value call_with_defaults(Arguments arguments) const;
  Value run_checked(Arguments arguments) const;
  void write_usage(Writer& out) const;

  OperationInfo info_;
  Value (*run_)(const Call&);
  Flags flags_;
  std::uint64_t name_hash_ = 0;
  std::size_t required_ = 0;
  std::size_t positional_ = 0;
  std::size_t options_ = 0;
  bool variadic_ = false;
  std::vector<std::unique_ptr<String>> strings_;  // before `fallbacks_`, which refers to them
  std::vector<Value> fallbacks_;
  std::array<std::uint16_t, kMaxParameters> accepted_{};  // for each parameter, a bit for each Kind
};

/// By name or other name; null when there is none. Only its first use allocates, and that is the compiler's.
const Operation* find_operation(std::string_view name);

}  // namespace runnel::engine
