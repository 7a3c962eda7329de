#include "server/ops/world/osc_pattern.hpp"

#include <algorithm>

#include "server/engine/runtime.hpp"

namespace runnel::ops {
namespace {

constexpr std::size_t kNowhere = std::string_view::npos;

bool in_set(std::string_view set, char c) {
  const bool negated = set.starts_with('!');
  bool found = false;
  for (std::size_t i = negated ? 1 : 0; i < set.size(); ++i) {
    const bool range = i + 2 < set.size() && set[i + 1] == '-';
    found = found || (range ? set[i] <= c && c <= set[i + 2] : set[i] == c);
    if (range) i += 2;
  }
  return found != negated;
}

class Matcher {
 public:
  static constexpr int kMostSteps = 4096;

  bool match(std::string_view pattern, std::string_view text) {
    if (depth_ == kDeepest) return false;
    const engine::Scoped deeper(depth_, depth_ + 1);
    while (++steps < kMostSteps && !pattern.empty()) {
      if (pattern.starts_with("//")) return any_parts(pattern.substr(1), text);
      if (pattern[0] == '*') return any_characters(pattern.substr(1), text);
      if (pattern[0] == '{') return any_choice(pattern, text);
      const std::size_t last = pattern[0] == '[' ? pattern.find(']') : 0;
      if (text.empty() || last == kNowhere) return false;
      const bool fits = last > 0 ? text[0] != '/' && in_set(pattern.substr(1, last - 1), text[0])
                                 : pattern[0] == text[0] || (pattern[0] == '?' && text[0] != '/');
      if (!fits) return false;
      pattern.remove_prefix(last + 1);
      text.remove_prefix(1);
    }
    return pattern.empty() && text.empty();
  }

  int steps = 0;

 private:
  static constexpr int kDeepest = 64;

  bool any_parts(std::string_view rest, std::string_view text) {
    for (std::size_t at = 0; at != kNowhere && steps < kMostSteps; at = text.find('/', at + 1)) {
      if (match(rest, text.substr(at))) return true;
    }
    return false;
  }

  bool any_characters(std::string_view rest, std::string_view text) {
    const std::size_t part = std::min(text.find('/'), text.size());
    for (std::size_t at = rest.empty() ? part : 0; at <= part && steps < kMostSteps; ++at) {
      if (match(rest, text.substr(at))) return true;
    }
    return false;
  }

  bool any_choice(std::string_view pattern, std::string_view text) {
    const std::size_t close = pattern.find('}');
    for (std::size_t at = 1; close != kNowhere && at <= close && ++steps < kMostSteps;) {
      const std::string_view choice = pattern.substr(at, std::min(pattern.find(',', at), close) - at);
      if (text.starts_with(choice) && match(pattern.substr(close + 1), text.substr(choice.size())))
        return true;
      at += choice.size() + 1;
    }
    return false;
  }

  int depth_ = 0;
};

}  // namespace

bool osc_matches(std::string_view pattern, std::string_view address) {
  constexpr std::size_t kLongest = 1024;
  constexpr int kStepsForACall = 8;
  Matcher matcher;
  const bool matches = pattern.size() <= kLongest && matcher.match(pattern, address);
  engine::spend(matcher.steps / kStepsForACall);
  return matches;
}

std::string_view osc_pattern_problem(std::string_view pattern) {
  if (!pattern.starts_with('/')) return "it must start with /";
  const auto unclosed = [&](char open, char close) {
    const std::size_t at = pattern.rfind(open);
    return at != kNowhere && pattern.find(close, at) == kNowhere;
  };
  if (unclosed('[', ']')) return "a [ is not closed";
  return unclosed('{', '}') ? "a { is not closed" : "";
}

}  // namespace runnel::ops
