#include "server/control/scores/chart.hpp"

#include <fmt/core.h>

#include <array>
#include <boost/locale/encoding_utf.hpp>
#include <cmath>

#include "server/engine/text.hpp"

namespace runnel::control {
namespace {

constexpr int kLeft = 84;
constexpr int kRight = 26;
constexpr int kTop = 46;
constexpr int kBottom = 52;
constexpr int kBetweenPanels = 16;

/// A user's words as XML text: markup is escaped, and what XML cannot hold is dropped.
std::string escaped(std::string_view text) {
  std::string safe;
  for (const char32_t c : boost::locale::conv::utf_to_utf<char32_t>(std::string(text))) {
    if (c < U' ' || c == 0xfffe || c == 0xffff) continue;
    const bool plain = c < 127 && c != U'<' && c != U'>' && c != U'&';
    safe += plain ? std::string(1, static_cast<char>(c)) : fmt::format("&#{};", static_cast<unsigned>(c));
  }
  return safe;
}

std::string label(double x, double y, std::string_view anchor, std::string_view text,
                  std::string_view more = "") {
  return fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" text-anchor=\"{}\"{}>{}</text>\n", x, y, anchor, more,
                     escaped(text));
}

}  // namespace

Axis Axis::between(double lo, double hi, std::string title) {
  if (!(hi - lo > std::abs(hi) * 1e-9 + 1e-30)) {
    const double room = hi == 0 ? 1 : std::abs(hi) / 10;
    lo -= lo == 0 ? 0 : room;
    hi += room;
  }
  const double rough = hi / 10 - lo / 10;
  const double power = std::pow(10, std::floor(std::log10(rough)));
  const double step = power * (rough > 5 * power ? 10 : rough > 2 * power ? 5 : rough > power ? 2 : 1);
  Axis axis{lo, hi, std::move(title), {}};
  for (auto k = std::llround(std::ceil(lo / step)); static_cast<double>(k) <= hi / step + 1e-9; ++k) {
    const double value = static_cast<double>(k) * step;
    axis.ticks.push_back({value, fmt::format("{:.10g}", value)});
  }
  return axis;
}

Axis Axis::around(double lo, double hi, std::string title) {
  const double air = hi / 25 - lo / 25;
  return between(lo - air, hi + air, std::move(title));
}

Chart::Chart(std::string_view title, Axis across)
    : across_(std::move(across)),
      top_(kTop - kBetweenPanels),
      legend_right_(kLeft + kPanelWidth),
      head_("<title>" + escaped(title) + "</title>\n"),
      body_(label(kLeft, 28, "start", title, R"( font-size="16" font-weight="bold")")) {}

void Chart::add_panel(Axis up, int height) {
  close_panel();
  top_ += height_ + kBetweenPanels;
  up_ = std::move(up);
  height_ = height;
  std::string grid;
  for (const Tick& tick : across_.ticks) grid += fmt::format("M{:.1f} 0V{}", x(tick.value), height_);
  double labelled = 1e9;
  for (const Tick& tick : up_.ticks) {
    grid += fmt::format("M0 {:.1f}H{}", y(tick.value), kPanelWidth);
    if (labelled - y(tick.value) < 13) continue;
    labelled = y(tick.value);
    body_ += label(kLeft - 8, top_ + labelled + 4, "end", tick.label);
  }
  body_ += label(-(top_ + height_ / 2.0), 20, "middle", up_.title, " transform=\"rotate(-90)\"");
  body_ += fmt::format(
      "<svg x=\"{}\" y=\"{}\" width=\"{}\" height=\"{}\">\n<path d=\"{}\" stroke=\"#e2e5e9\" "
      "fill=\"none\"/>\n",
      kLeft, top_, kPanelWidth, height_, grid);
}

void Chart::close_panel() {
  if (height_ == 0) return;
  body_ += fmt::format("</svg>\n<path d=\"M{} {}h{}v{}H{}z\" stroke=\"#8a919a\" fill=\"none\"/>\n", kLeft,
                       top_, kPanelWidth, height_, kLeft);
}

void Chart::add_legend(std::string_view text, std::string_view colour) {
  text = engine::cut_text(text, 16);
  legend_right_ -= static_cast<int>(text.size()) * 8 + 28;
  if (legend_right_ < kLeft + kPanelWidth / 3) return;
  head_ += fmt::format("<circle cx=\"{}\" cy=\"24\" r=\"6\" fill=\"{}\"/>", legend_right_ + 18, colour);
  head_ += label(legend_right_ + 28, 28, "start", text);
}

std::string Chart::finish() {
  close_panel();
  const int bottom = top_ + height_;
  for (const Tick& tick : across_.ticks)
    body_ += label(kLeft + x(tick.value), bottom + 18, "middle", tick.label);
  body_ += label(kLeft + kPanelWidth / 2.0, bottom + 40, "middle", across_.title);
  return fmt::format(
      "<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\" width=\"{0}\" "
      "height=\"{1}\" viewBox=\"0 0 {0} {1}\" font-family=\"sans-serif\" font-size=\"13\" fill=\"#24292f\">\n"
      "<path d=\"M0 0H{0}V{1}H0z\" fill=\"white\"/>\n{2}{3}</svg>\n",
      kLeft + kPanelWidth + kRight, bottom + kBottom, head_, body_);
}

std::string_view series_colour(std::size_t index) {
  constexpr std::array kColours{"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#333333"};
  return kColours[index % kColours.size()];
}

}  // namespace runnel::control
