#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <type_traits>
#include <vector>

namespace CLI {
class App;
}

namespace runnel {

using Arguments = std::span<const char* const>;  // without the program's name

/// Ends a command early, with nothing more to say.
struct Exit {
  int status;
};

/// The flags of one command. It keeps CLI11, which is slow to compile, in a single file.
class CommandLine {
 public:
  CommandLine(const std::string& name, const std::string& description, const std::string& footer = {});
  ~CommandLine();

  /// The heading under which the flags that follow are listed.
  void group(const std::string& heading);

  // `flag` is like "-o,--output FILE", or "PIECE" for an argument without a flag.

  void toggle(const std::string& flag, bool& value, const std::string& help);
  void text(const std::string& flag, std::string& value, const std::string& help);
  void texts(const std::string& flag, std::vector<std::string>& values, const std::string& help);
  void choice(const std::string& flag, std::string& value, const std::vector<std::string>& choices,
              const std::string& help);
  void seed(std::optional<std::uint64_t>& value, const std::string& help);

  /// `value` is a number, whose present value is the default, or an optional one.
  template <typename Value>
  void number(const std::string& flag, Value& value, double least, double most, const std::string& help) {
    if constexpr (std::is_arithmetic_v<Value>) {
      add_number(flag, {least, most, std::is_integral_v<Value>, static_cast<double>(value)}, help,
                 [&value](double given) { value = static_cast<Value>(given); });
    } else {
      using Number = typename Value::value_type;
      add_number(flag, {least, most, std::is_integral_v<Number>, std::nullopt}, help,
                 [&value](double given) { value = static_cast<Number>(given); });
    }
  }

  /// A size that the user gives in MiB.
  void mebibytes(const std::string& flag, std::size_t& bytes, const std::string& help);

  /// Throws Exit: 0 after --help or --version, 2 after a wrong call.
  void parse(Arguments arguments);

  /// Reports a wrong call, and throws Exit.
  [[noreturn]] void reject(const std::string& mistake) const;

 private:
  struct Range {
    double least;
    double most;
    bool whole;
    std::optional<double> fallback;
  };

  void add_number(const std::string& flag, const Range& range, const std::string& help,
                  std::function<void(double)> store);

  std::unique_ptr<CLI::App> app_;
};

}  // namespace runnel
