#include "shared/command_line.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdio>
#include <limits>

#include "shared/nearest_name.hpp"

namespace runnel {
namespace {

constexpr double kMebibyte = 1 << 20;

using Store = std::function<void(const std::string&)>;

CLI::Option* add(CLI::App& app, const std::string& flag, const std::string& help, const Store& store) {
  const std::size_t space = flag.find(' ');
  const auto store_each = [store](const CLI::results_t& values) {
    for (const std::string& value : values) store(value);
    return true;
  };
  return app.add_option(flag.substr(0, space), store_each, help)
      ->type_name(space == std::string::npos ? "" : flag.substr(space + 1));
}

std::string long_name(const std::string& flag) {
  const std::size_t start = flag.starts_with('-') ? flag.find("--") : 0;
  return flag.substr(start, flag.find(' ') - start);
}

std::string plain(double number) {
  std::array<char, 512> digits{};
  const auto format = std::abs(number) < 1e20 ? std::chars_format::fixed : std::chars_format::scientific;
  return {digits.data(), std::to_chars(digits.begin(), digits.end(), number, format).ptr};
}

std::string must_be(const std::string& flag, const std::string& expected, const std::string& given) {
  return flag + " must be " + expected + ", not \"" + given + "\"";
}

/// CLI11 says "--bpm: 1 required BEATS missing" and "--slot: At Most 1 required but received 2".
std::string reworded(const CLI::ArgumentMismatch& error) {
  const std::string said = error.what();
  const std::string flag = said.substr(0, said.find(':'));
  if (said.ends_with(" missing")) return flag + " needs a value after it";
  return said.find(": At Most 1 ") == flag.size() ? flag + " is given more than once" : said;
}

template <typename Number>
bool read_all_of(const std::string& text, Number& number) {
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  return error == std::errc() && end == text.data() + text.size();
}

}  // namespace

CommandLine::CommandLine(const std::string& name, const std::string& description, const std::string& footer)
    : app_(std::make_unique<CLI::App>(description, name)) {
  app_->footer(footer);
  app_->allow_extras();
  app_->get_formatter()->column_width(32);
  app_->set_version_flag("--version", name.substr(0, name.find(' ')) + " " RUNNEL_VERSION);
}

CommandLine::~CommandLine() = default;

void CommandLine::group(const std::string& heading) { app_->option_defaults()->group(heading); }

void CommandLine::toggle(const std::string& flag, bool& value, const std::string& help) {
  app_->add_flag_callback(flag, [&value] { value = true; }, help);
}

void CommandLine::text(const std::string& flag, std::string& value, const std::string& help) {
  add(*app_, flag, help, [&value](const std::string& given) { value = given; })->default_str(value);
}

void CommandLine::texts(const std::string& flag, std::vector<std::string>& values, const std::string& help) {
  add(*app_, flag, help + " (may be repeated)", [&values](const std::string& given) {
    values.push_back(given);
  })->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
}

void CommandLine::choice(const std::string& flag, std::string& value, const std::vector<std::string>& choices,
                         const std::string& help) {
  const std::string listed = CLI::detail::join(choices, "|");
  add(*app_, flag + " " + listed, help, [=, this, &value](const std::string& given) {
    if (std::ranges::count(choices, given) == 0) reject(must_be(flag, listed, given));
    value = given;
  })->default_str(value);
}

void CommandLine::seed(std::optional<std::uint64_t>& value, const std::string& help) {
  add(*app_, "--seed N", help, [this, &value](const std::string& given) {
    if (!read_all_of(given, value.emplace())) {
      reject(must_be("--seed", "a whole number from 0 to " + std::to_string(UINT64_MAX), given));
    }
  });
}

void CommandLine::mebibytes(const std::string& flag, std::size_t& bytes, const std::string& help) {
  add_number(flag + " MIB", {0, 1 << 20, false, static_cast<double>(bytes) / kMebibyte}, help,
             [&bytes](double given) { bytes = static_cast<std::size_t>(given * kMebibyte); });
}

void CommandLine::add_number(const std::string& flag, const Range& range, const std::string& help,
                             std::function<void(double)> store) {
  CLI::Option* option = add(*app_, flag, help, [=, this, store = std::move(store)](const std::string& given) {
    double number = 0;
    const bool in_range = read_all_of(given, number) && number >= range.least && number <= range.most;
    if (!in_range || (range.whole && number != std::floor(number))) {
      const std::string kind = range.whole ? "a whole number" : "a number";
      const bool bounded = range.most < std::numeric_limits<double>::max();
      const std::string bounds = bounded ? " from " + plain(range.least) + " to " + plain(range.most) : "";
      reject(must_be(long_name(flag), kind + bounds, given));
    }
    store(number);
  });
  if (range.fallback) option->default_str(plain(*range.fallback));
}

void CommandLine::parse(Arguments arguments) {
  std::vector<std::string> words(arguments.rbegin(), arguments.rend());
  for (std::string& word : words) {
    // CLI11 would take -.5 for a flag.
    if (double number = 0; word.starts_with("-.") && read_all_of(word, number)) word.insert(1, "0");
  }
  try {
    app_->parse(std::move(words));
  } catch (const CLI::Success& request) {
    throw Exit{app_->exit(request)};
  } catch (const CLI::ArgumentMismatch& error) {
    reject(reworded(error));
  } catch (const CLI::ParseError& error) {
    reject(error.what());
  }
  for (const std::string& extra : app_->remaining()) {
    if (extra == "--") continue;
    std::vector<std::string> flags;
    for (const CLI::Option* option : app_->get_options()) flags.push_back(option->get_name());
    reject("unexpected argument \"" + extra + "\"" + did_you_mean(extra, {flags.begin(), flags.end()}));
  }
}

void CommandLine::reject(const std::string& mistake) const {
  const std::string& name = app_->get_name();
  std::fputs((name + ": " + mistake + "\nSee `" + name + " --help`.\n").c_str(), stderr);
  throw Exit{2};
}

}  // namespace runnel
