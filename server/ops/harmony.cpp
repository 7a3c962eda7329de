#include "server/ops/harmony.hpp"

#include <algorithm>
#include <array>

namespace runnel::ops {
namespace {

struct Row {
  std::string_view names;
  std::array<std::int8_t, 12> steps;  // only the first is 0
};

constexpr std::array kScales{
    Row{"major ionian", {0, 2, 4, 5, 7, 9, 11}},
    Row{"minor aeolian", {0, 2, 3, 5, 7, 8, 10}},
    Row{"dorian", {0, 2, 3, 5, 7, 9, 10}},
    Row{"phrygian", {0, 1, 3, 5, 7, 8, 10}},
    Row{"lydian", {0, 2, 4, 6, 7, 9, 11}},
    Row{"mixolydian", {0, 2, 4, 5, 7, 9, 10}},
    Row{"locrian", {0, 1, 3, 5, 6, 8, 10}},
    Row{"harmonicminor", {0, 2, 3, 5, 7, 8, 11}},
    Row{"harmonicmajor", {0, 2, 4, 5, 7, 8, 11}},
    Row{"melodicminor", {0, 2, 3, 5, 7, 9, 11}},
    Row{"melodicmajor hindu bartok", {0, 2, 4, 5, 7, 8, 10}},
    Row{"pentatonic majorpentatonic majpent gong", {0, 2, 4, 7, 9}},
    Row{"minorpentatonic minpent yu", {0, 3, 5, 7, 10}},
    Row{"ritusen zhi", {0, 2, 5, 7, 9}},
    Row{"egyptian shang", {0, 2, 5, 7, 10}},
    Row{"hirajoshi", {0, 2, 3, 7, 8}},
    Row{"kumai", {0, 2, 3, 7, 9}},
    Row{"iwato", {0, 1, 5, 6, 10}},
    Row{"pelog", {0, 1, 3, 7, 8}},
    Row{"chinese", {0, 4, 6, 7, 11}},
    Row{"blues", {0, 3, 5, 6, 7, 10}},
    Row{"whole wholetone", {0, 2, 4, 6, 8, 10}},
    Row{"augmented", {0, 3, 4, 7, 8, 11}},
    Row{"diminished octatonic", {0, 1, 3, 4, 6, 7, 9, 10}},
    Row{"superlocrian altered", {0, 1, 3, 4, 6, 8, 10}},
    Row{"hungarianminor", {0, 2, 3, 6, 7, 8, 11}},
    Row{"romanianminor", {0, 2, 3, 6, 7, 9, 10}},
    Row{"spanish", {0, 1, 4, 5, 7, 8, 10}},
    Row{"bhairav", {0, 1, 4, 5, 7, 8, 11}},
    Row{"chromatic", {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11}},
};

constexpr std::array kChords{
    Row{"major maj M", {0, 4, 7}},
    Row{"minor min m", {0, 3, 7}},
    Row{"dim diminished", {0, 3, 6}},
    Row{"aug plus +", {0, 4, 8}},
    Row{"sus2", {0, 2, 7}},
    Row{"sus4 sus", {0, 5, 7}},
    Row{"five 5", {0, 7}},
    Row{"six 6", {0, 4, 7, 9}},
    Row{"m6 min6 minor6", {0, 3, 7, 9}},
    Row{"dom7 7", {0, 4, 7, 10}},
    Row{"maj7 major7 M7", {0, 4, 7, 11}},
    Row{"m7 min7 minor7", {0, 3, 7, 10}},
    Row{"mmaj7 minmaj7", {0, 3, 7, 11}},
    Row{"dim7 diminished7", {0, 3, 6, 9}},
    Row{"m7b5 m7f5", {0, 3, 6, 10}},
    Row{"7sus4", {0, 5, 7, 10}},
    Row{"7sus2", {0, 2, 7, 10}},
    Row{"7b5 7f5", {0, 4, 6, 10}},
    Row{"7#5 7s5", {0, 4, 8, 10}},
    Row{"7b9 7f9", {0, 4, 7, 10, 13}},
    Row{"7#9 7s9", {0, 4, 7, 10, 15}},
    Row{"add9", {0, 4, 7, 14}},
    Row{"madd9", {0, 3, 7, 14}},
    Row{"dom9 9", {0, 4, 7, 10, 14}},
    Row{"maj9 major9 M9", {0, 4, 7, 11, 14}},
    Row{"m9 min9 minor9", {0, 3, 7, 10, 14}},
    Row{"69 six9", {0, 4, 7, 9, 14}},
    Row{"add11", {0, 4, 7, 17}},
    Row{"dom11 11", {0, 4, 7, 10, 14, 17}},
    Row{"maj11 major11", {0, 4, 7, 11, 14, 17}},
    Row{"m11 min11 minor11", {0, 3, 7, 10, 14, 17}},
    Row{"dom13 13", {0, 4, 7, 10, 14, 21}},
    Row{"maj13 major13", {0, 4, 7, 11, 14, 21}},
    Row{"m13 min13 minor13", {0, 3, 7, 10, 14, 17, 21}},
};

bool is_name(std::string_view given, std::string_view name) {
  const bool case_matters =
      given == "M" || (given.size() > 1 && given[0] == 'M' && given[1] >= '0' && given[1] <= '9');
  for (const char c : given) {
    if (c == '-' || c == '_' || c == ' ') continue;
    if (name.empty() || name[0] != (c >= 'A' && c <= 'Z' && !case_matters ? c | 0x20 : c)) return false;
    name.remove_prefix(1);
  }
  return name.empty();
}

Steps find(std::span<const Row> rows, std::string_view name) {
  for (const Row& row : rows) {
    for (std::string_view names = row.names; !names.empty();) {
      const std::string_view first = names.substr(0, names.find(' '));
      if (is_name(name, first))
        return {row.steps.begin(), std::find(row.steps.begin() + 1, row.steps.end(), 0)};
      names.remove_prefix(std::min(names.size(), first.size() + 1));
    }
  }
  return {};
}

}  // namespace

Steps scale_steps(std::string_view name) { return find(kScales, name); }
Steps chord_steps(std::string_view name) { return find(kChords, name.empty() ? "major" : name); }

double step_at(Steps steps, std::int64_t degree) {
  const std::int64_t size = std::ssize(steps);
  const std::int64_t index = (degree % size + size) % size;
  const std::int64_t octave = (degree - index) / size;
  return static_cast<double>(octave) * 12 + steps[index];
}

}  // namespace runnel::ops
