#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "server/control/scores/chart.hpp"
#include "server/control/scores/plots.hpp"

namespace runnel::control {
namespace {

constexpr int kHeight = 420;

/// A series has NaN where an element was too short to reach it.
std::vector<double> all_numbers(const Series& series) {
  std::vector<double> numbers;
  for (const auto& row : series)
    std::ranges::copy_if(row, std::back_inserter(numbers), [](double x) { return !std::isnan(x); });
  return numbers;
}

Axis whole_ticks_only(Axis axis) {
  std::erase_if(axis.ticks, [](const Tick& tick) { return std::abs(std::remainder(tick.value, 1)) > 1e-9; });
  return axis;
}

void draw_row(Chart& chart, const std::vector<double>& row, std::string_view colour) {
  constexpr std::size_t kMostJoined = 1000;
  std::string line;
  std::string dots;
  std::set<std::pair<long, long>> inked;  // one dot for a pixel keeps the file small
  for (std::size_t i = 0; i < row.size(); ++i) {
    const double x = chart.x(static_cast<double>(i));
    const double y = chart.y(row[i]);
    if (std::isnan(y) || !inked.emplace(std::lround(x), std::lround(y)).second) continue;
    dots += fmt::format("M{:.1f} {:.1f}h0", x, y);
    if (row.size() <= kMostJoined) line += fmt::format("{:.1f},{:.1f} ", x, y);
  }
  chart.draw(
      fmt::format("<polyline points=\"{}\" fill=\"none\" stroke=\"{}\" opacity=\"0.3\"/>\n", line, colour));
  chart.draw(fmt::format(
      "<path class=\"values\" d=\"{}\" stroke=\"{}\" stroke-width=\"{}\" stroke-linecap=\"round\"/>\n", dots,
      colour,
      row.size() <= 200           ? 6
      : row.size() <= kMostJoined ? 4
                                  : 2));
}

/// The outline of a sound: for each column of pixels, the highest and lowest sample in it and
/// its neighbours. A column alone may hold less than a cycle, which would draw a moiré.
std::string outline_of(const Chart& chart, const std::vector<float>& samples) {
  std::string upper;
  std::vector<std::string> lower;
  const auto column = [&](int x) {
    return samples.begin() + std::ssize(samples) * std::clamp(x, 0, Chart::kPanelWidth) / Chart::kPanelWidth;
  };
  for (int x = 0; x < Chart::kPanelWidth; ++x) {
    const auto [lo, hi] = std::minmax_element(column(x - 1), column(x + 2));
    upper += fmt::format("{}.5,{:.1f} ", x, chart.y(*hi));
    lower.push_back(fmt::format("{}.5,{:.1f} ", x, chart.y(*lo)));
  }
  for (; !lower.empty(); lower.pop_back()) upper += lower.back();
  return fmt::format("<polygon points=\"{0}\" fill=\"{1}\" stroke=\"{1}\" stroke-linejoin=\"round\"/>\n",
                     upper, series_colour(0));
}

std::string trace_of(const Chart& chart, const std::vector<float>& samples, double rate) {
  std::string points;
  for (std::size_t i = 0; i < samples.size(); ++i)
    points += fmt::format("{:.1f},{:.1f} ", chart.x(static_cast<double>(i) / rate), chart.y(samples[i]));
  return fmt::format(
      "<polyline points=\"{}\" fill=\"none\" stroke=\"{}\" stroke-width=\"1.4\" "
      "stroke-linejoin=\"round\"/>\n",
      points, series_colour(0));
}

}  // namespace

std::string plot_values(std::string_view title, const Series& series, const std::string& quantity) {
  const auto [lo, hi] = std::ranges::minmax(all_numbers(series));
  const auto last = static_cast<double>(series[0].size() - 1);
  Chart chart(title, whole_ticks_only(Axis::between(-0.5 - last / 100, last * 1.01 + 0.5, "element")));
  chart.add_panel(Axis::around(lo, hi, quantity), kHeight);
  for (std::size_t k = 0; k < series.size(); ++k) draw_row(chart, series[k], series_colour(k));
  for (std::size_t k = series.size(); k > 0 && series.size() > 1; --k)
    chart.add_legend(fmt::format("item {}", k - 1), series_colour(k - 1));
  return chart.finish();
}

std::string plot_histogram(std::string_view title, const Series& series, const std::string& quantity,
                           std::optional<int> bins) {
  const std::vector<double> numbers = all_numbers(series);
  const auto [least, most] = std::ranges::minmax(numbers);
  // Whole numbers get a bar each; bins that cut across them would show a comb that is not there.
  const bool whole = !bins && most - least < 200 && std::abs(most) < 1e8 &&
                     std::ranges::all_of(numbers, [](double x) { return x == std::round(x); });
  const Axis range = Axis::between(whole ? least - 0.5 : least, whole ? most + 0.5 : most, quantity);
  std::vector<double> counts(whole ? std::lround(most - least) + 1 : bins.value_or(50));
  const auto size = static_cast<double>(counts.size());
  for (const double x : numbers)
    ++counts[static_cast<std::size_t>(std::min(range.share(x) * size, size - 1))];

  const Axis across = Axis::around(range.lo, range.hi, quantity);
  Chart chart(title, whole ? whole_ticks_only(across) : across);
  chart.add_panel(whole_ticks_only(Axis::between(0, std::ranges::max(counts) * 1.05, "count")), kHeight);
  const double width = (chart.x(range.hi) - chart.x(range.lo)) / size;
  for (std::size_t i = 0; i < counts.size(); ++i) {
    chart.draw(
        fmt::format("<rect x=\"{:.2f}\" y=\"{:.2f}\" width=\"{:.2f}\" height=\"{:.2f}\" "
                    "fill=\"{}\"><title>{}</title></rect>\n",
                    chart.x(range.lo) + width * (static_cast<double>(i) + 0.04), chart.y(counts[i]),
                    width * 0.92, kHeight - chart.y(counts[i]), series_colour(0), counts[i]));
  }
  return chart.finish();
}

std::string plot_waveform(std::string_view title, const std::vector<std::vector<float>>& channels,
                          double rate) {
  constexpr std::size_t kMostTraced = 12'000;
  double peak = 0;
  for (const auto& samples : channels) {
    for (const float sample : samples) peak = std::max<double>(peak, std::abs(sample));
  }
  if (peak == 0) peak = 1;
  Chart chart(title, Axis::between(0, static_cast<double>(channels[0].size()) / rate, "seconds"));
  for (std::size_t c = 0; c < channels.size(); ++c) {
    chart.add_panel(
        Axis::around(-peak, peak, channels.size() == 1 ? "amplitude" : fmt::format("channel {}", c)),
        std::max(kHeight / static_cast<int>(channels.size()), 140));
    chart.draw(channels[c].size() <= kMostTraced ? trace_of(chart, channels[c], rate)
                                                 : outline_of(chart, channels[c]));
  }
  return chart.finish();
}

}  // namespace runnel::control
