// A graphic score: time runs across, pitch goes up, and louder notes are darker.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "server/control/scores/chart.hpp"
#include "server/control/scores/plots.hpp"
#include "server/engine/text.hpp"

namespace runnel::control {
namespace {

constexpr int kHeight = 460;
constexpr int kLaneHeight = 22;
constexpr double kFarthestPitch = 240;

/// Numbers names in the order they first appear.
class Numbering {
 public:
  std::size_t of(const std::string& name) {
    const auto [place, fresh] = numbers_.emplace(name, names.size());
    if (fresh) names.push_back(name);
    return place->second;
  }
  std::vector<std::string> names;

 private:
  std::map<std::string, std::size_t> numbers_;
};

/// Where a note is from some time on: a pitch, or the lane of an instrument without one.
struct Step {
  double time;
  double height;
};

struct Mark {
  const Note* note;
  std::vector<Step> steps;
};

Mark pitched_mark(const Note& note, double pitch) {
  Mark mark{&note, {{note.start, pitch}}};
  for (const NoteChange& change : note.changes) {
    const double time = note.start + change.at * note.dur;
    for (const NoteField& field : change.fields) {
      if (field.name == "pitch" && field.number) mark.steps.push_back({time, *field.number});
      if (field.name == "freq" && field.number > 0)
        mark.steps.push_back({time, 69 + 12 * std::log2(field.number.value_or(0) / 440)});
    }
  }
  for (Step& step : mark.steps) step.height = std::clamp(step.height, -kFarthestPitch, kFarthestPitch);
  return mark;
}

Axis pitch_axis(const std::vector<Mark>& marks) {
  constexpr std::array kNames{"c", "cs", "d", "ef", "e", "f", "fs", "g", "af", "a", "bf", "b"};
  Axis axis{kFarthestPitch, -kFarthestPitch, "pitch", {}};
  for (const Mark& mark : marks) {
    for (const Step& step : mark.steps) {
      axis.lo = std::min(axis.lo, std::floor(step.height) - 2.5);
      axis.hi = std::max(axis.hi, std::ceil(step.height) + 2.5);
    }
  }
  const int spacing = axis.hi - axis.lo <= 30 ? 1 : axis.hi - axis.lo <= 60 ? 3 : 12;
  for (auto pitch = static_cast<int>(std::ceil(axis.lo)); pitch < axis.hi; ++pitch) {
    const int pitch_class = (pitch % 12 + 12) % 12;
    if (pitch_class % spacing != 0) continue;
    axis.ticks.push_back(
        {1.0 * pitch, fmt::format("{}{}", kNames[pitch_class], (pitch - pitch_class) / 12 - 1)});
  }
  return axis;
}

Axis lane_axis(const std::vector<std::string>& names) {
  Axis axis{-0.5, static_cast<double>(names.size()) - 0.5, "", {}};
  for (const std::string& name : names)
    axis.ticks.push_back({static_cast<double>(axis.ticks.size()), std::string(engine::cut_text(name, 10))});
  return axis;
}

void draw_marks(Chart& chart, const std::vector<Mark>& marks, Numbering& instruments) {
  const double thickness = std::clamp((chart.y(0) - chart.y(1)) * 0.8, 3.0, 14.0);
  double loudest = 1e-30;
  for (const Mark& mark : marks) loudest = std::max(loudest, mark.note->amp);
  for (const auto& [note, steps] : marks) {
    const double begin = chart.x(note->start);
    std::string path = fmt::format("M{:.2f} {:.2f}", begin, chart.y(steps[0].height));
    for (std::size_t i = 1; i < steps.size(); ++i)
      path += fmt::format("H{:.2f}V{:.2f}", chart.x(steps[i].time), chart.y(steps[i].height));
    // A hair of white shows where a note is repeated.
    const double end = std::max(std::min(chart.x(note->end()), 1e6) - 1, begin + 1.5);
    chart.draw(
        fmt::format("<path class=\"note\" d=\"{}H{:.2f}\" fill=\"none\" stroke=\"{}\" "
                    "stroke-width=\"{:.1f}\" opacity=\"{:.2f}\"/>\n",
                    path, end, series_colour(instruments.of(note->instrument())),
                    steps.size() > 1 ? 3 : thickness, 0.2 + 0.7 * std::sqrt(note->amp / loudest)));
  }
}

}  // namespace

std::string plot_score(std::string_view title, const Notes& notes, double seconds) {
  std::vector<Mark> pitched;
  std::vector<Mark> unpitched;
  Numbering lanes;
  for (const Note& note : notes) {
    if (note.pitch) {
      pitched.push_back(pitched_mark(note, *note.pitch));
    } else {
      unpitched.push_back({&note, {{note.start, static_cast<double>(lanes.of(note.instrument()))}}});
    }
  }
  Chart chart(title, Axis::between(0, seconds, "seconds"));
  Numbering instruments;
  if (!pitched.empty()) {
    chart.add_panel(pitch_axis(pitched), kHeight);
    draw_marks(chart, pitched, instruments);
  }
  for (std::size_t i = instruments.names.size(); i > 0 && instruments.names.size() > 1; --i)
    chart.add_legend(instruments.names[i - 1].empty() ? "unnamed" : instruments.names[i - 1],
                     series_colour(i - 1));
  if (!unpitched.empty()) {
    chart.add_panel(lane_axis(lanes.names), kLaneHeight * static_cast<int>(lanes.names.size()));
    draw_marks(chart, unpitched, instruments);
  }
  return chart.finish();
}

}  // namespace runnel::control
