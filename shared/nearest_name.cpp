#include "shared/nearest_name.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <numeric>

namespace runnel {
namespace {

constexpr std::size_t kLongestName = 64;

bool alike(char a, char b) {
  const auto plain = [](char c) { return c == '_' ? '-' : std::tolower(static_cast<unsigned char>(c)); };
  return plain(a) == plain(b);
}

/// Insertions, deletions, changes and swaps of neighbours.
std::size_t edits_between(std::string_view a, std::string_view b) {
  std::array<std::array<std::size_t, kLongestName + 1>, 3> rows{};
  std::iota(rows[0].begin(), rows[0].end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    auto& row = rows[i % 3];
    const auto& above = rows[(i - 1) % 3];
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min({above[j] + 1, row[j - 1] + 1, above[j - 1] + (alike(a[i - 1], b[j - 1]) ? 0 : 1)});
      if (i > 1 && j > 1 && alike(a[i - 1], b[j - 2]) && alike(a[i - 2], b[j - 1]))
        row[j] = std::min(row[j], rows[(i - 2) % 3][j - 2] + 1);
    }
  }
  return rows[a.size() % 3][b.size()];
}

/// Between equally near names: the one with the same letters, then the same ends, then the longer.
int unlikeness(std::string_view name, std::string_view candidate) {
  const bool same_letters = std::ranges::is_permutation(name, candidate);
  return (same_letters ? 0 : 8) + (name.front() == candidate.front() ? 0 : 4) +
         (name.back() == candidate.back() ? 0 : 2) + (candidate.size() >= name.size() ? 0 : 1);
}

}  // namespace

std::string did_you_mean(std::string_view name, const std::vector<std::string_view>& candidates) {
  if (name.empty() || name.size() > kLongestName) return "";
  const std::size_t allowed = 1 + name.size() / 4;
  std::pair<std::size_t, int> best{allowed + 1, 0};
  std::string_view nearest;
  for (const std::string_view candidate : candidates) {
    if (candidate.empty() || candidate.size() > std::min(kLongestName, name.size() + allowed)) continue;
    const std::size_t edits = edits_between(name, candidate);
    if (edits > best.first || edits >= std::max(name.size(), candidate.size())) continue;
    if (const std::pair score{edits, unlikeness(name, candidate)}; score < best) {
      best = score;
      nearest = candidate;
    }
  }
  return nearest.empty() ? "" : "; did you mean \"" + std::string(nearest) + "\"?";
}

}  // namespace runnel
