#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace runnel::control {

struct Tick {
  double value;
  std::string label;
};

struct Axis {
  double lo = 0;
  double hi = 1;
  std::string title;
  std::vector<Tick> ticks;

  /// With ticks at round numbers. A range of nothing is widened.
  static Axis between(double lo, double hi, std::string title);

  /// The same, with some air at both ends.
  static Axis around(double lo, double hi, std::string title);

  double share(double value) const { return (value - lo) / (hi - lo); }
};

/// An SVG picture of panels, one under another, that share their horizontal axis.
class Chart {
 public:
  static constexpr int kPanelWidth = 1000;

  Chart(std::string_view title, Axis across);

  /// What is drawn from here on goes in a new panel, and is cut off at its edges.
  void add_panel(Axis up, int height);

  /// Pixels within the latest panel.
  double x(double value) const { return across_.share(value) * kPanelWidth; }
  double y(double value) const { return (1 - up_.share(value)) * height_; }

  void draw(std::string_view svg) { body_ += svg; }
  void add_legend(std::string_view label, std::string_view colour);
  std::string finish();

 private:
  void close_panel();

  Axis across_;
  Axis up_;
  int top_;
  int height_ = 0;
  int legend_right_;
  std::string head_;
  std::string body_;
};

/// Colours that stay apart for colour-blind readers; they repeat after a few.
std::string_view series_colour(std::size_t index);

}  // namespace runnel::control
