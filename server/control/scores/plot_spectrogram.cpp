#include <fmt/core.h>
#include <png.h>

#include <algorithm>
#include <array>
#include <boost/beast/core/detail/base64.hpp>
#include <cmath>
#include <kissfft/kissfft.hh>
#include <numbers>

#include "server/control/scores/chart.hpp"
#include "server/control/scores/plots.hpp"
#include "shared/error.hpp"

namespace runnel::control {
namespace {

constexpr int kHeight = 460;
constexpr int kWidth = Chart::kPanelWidth;
constexpr double kLowestHz = 30;
constexpr double kRangeDb = 90;
constexpr int kShades = 256;

/// The power in each bin of Hann-windowed frames, where a sine of amplitude 1 has 1.
class Analyser {
 public:
  explicit Analyser(int size) : fft_(size, false), window_(size), frame_(size), bins_(size) {
    for (int i = 0; i < size; ++i) window_[i] = (1 - std::cos(2 * std::numbers::pi * i / size)) * 2 / size;
  }

  /// Raises each of `power` to that of the frame around `centre`, if that is more.
  void raise(std::vector<double>& power, const std::vector<float>& samples, std::int64_t centre) {
    for (std::int64_t i = 0; i < std::ssize(frame_); ++i) {
      const std::int64_t at = centre - std::ssize(frame_) / 2 + i;
      frame_[i] = at >= 0 && at < std::ssize(samples) ? samples[at] * window_[i] : 0;
    }
    fft_.transform(frame_.data(), bins_.data());
    for (std::size_t k = 0; k < power.size(); ++k) power[k] = std::max(power[k], std::norm(bins_[k]));
  }

 private:
  kissfft<double> fft_;
  std::vector<double> window_;
  std::vector<std::complex<double>> frame_;
  std::vector<std::complex<double>> bins_;
};

/// The level in dB of a row that spans the bins from `lo` to `hi`, which may be less than one.
double level_between(const std::vector<double>& power, double lo, double hi) {
  const auto decibels = [&](std::size_t k) {
    return 10 * std::log10(power[std::min(k, power.size() - 1)] + 1e-30);
  };
  const double middle = (lo + hi) / 2;
  const auto below = static_cast<std::size_t>(middle);
  double level = std::lerp(decibels(below), decibels(below + 1), middle - std::floor(middle));
  for (auto k = static_cast<std::size_t>(lo) + 1; static_cast<double>(k) <= hi; ++k)
    level = std::max(level, decibels(k));
  return level;
}

/// Pixels row by row from the top. Each shows the most that any channel has in its time and band.
std::vector<double> levels_of(const std::vector<std::vector<float>>& channels, const Axis& up, double rate,
                              int window) {
  std::vector<double> levels(std::size_t{kWidth} * kHeight);
  const auto bin_at = [&](int row) {
    return std::exp2(std::lerp(up.hi, up.lo, 1.0 * row / kHeight)) * window / rate;
  };
  const std::int64_t frames = std::ssize(channels[0]);
  Analyser analyser(window);
  for (std::int64_t x = 0; x < kWidth; ++x) {
    std::vector<double> power(window / 2 + 1);
    const std::int64_t first = frames * x / kWidth;
    for (std::int64_t centre = first; centre == first || centre < frames * (x + 1) / kWidth;
         centre += window / 2) {
      for (const auto& samples : channels) analyser.raise(power, samples, centre);
    }
    for (int row = 0; row < kHeight; ++row)
      levels[std::int64_t{row} * kWidth + x] = level_between(power, bin_at(row + 1), bin_at(row));
  }
  return levels;
}

/// From black through violet and orange to pale yellow, always getting lighter.
std::array<png_byte, 3> colour_of(int shade) {
  constexpr std::array<std::array<double, 3>, 5> kStops{
      {{4, 4, 16}, {72, 20, 110}, {184, 52, 92}, {248, 144, 24}, {252, 250, 190}}};
  const double place = shade * (kStops.size() - 1.0) / kShades;
  const auto stop = static_cast<std::size_t>(place);
  std::array<png_byte, 3> colour{};
  for (std::size_t c = 0; c < 3; ++c)
    colour[c] =
        static_cast<png_byte>(std::lerp(kStops[stop][c], kStops[stop + 1][c], place - std::floor(place)));
  return colour;
}

std::string png_in_base64(const std::vector<png_byte>& shades) {
  std::vector<std::array<png_byte, 3>> palette(kShades);
  for (int shade = 0; shade < kShades; ++shade) palette[shade] = colour_of(shade);
  png_image image{};
  image.version = PNG_IMAGE_VERSION;
  image.width = kWidth;
  image.height = kHeight;
  image.format = PNG_FORMAT_RGB_COLORMAP;
  image.colormap_entries = kShades;
  std::vector<png_byte> png(2 * shades.size());
  png_alloc_size_t size = png.size();
  if (png_image_write_to_memory(&image, png.data(), &size, 0, shades.data(), 0, palette.data()) == 0)
    throw Error(std::string("cannot make the picture: ") + image.message);
  namespace base64 = boost::beast::detail::base64;
  std::string text(base64::encoded_size(size), '=');
  base64::encode(text.data(), png.data(), size);
  return text;
}

/// Its values are octaves above 1 Hz.
Axis frequency_axis(double highest) {
  Axis axis{std::log2(kLowestHz), std::log2(highest), "Hz", {}};
  for (int decade = 10; decade <= highest; decade *= 10) {
    for (const int hz : {decade, 2 * decade, 5 * decade}) {
      if (hz >= kLowestHz && hz <= highest) axis.ticks.push_back({std::log2(hz), std::to_string(hz)});
    }
  }
  return axis;
}

}  // namespace

std::string plot_spectrogram(std::string_view title, const std::vector<std::vector<float>>& channels,
                             double rate, int window) {
  const Axis up = frequency_axis(rate / 2);
  const std::vector<double> levels = levels_of(channels, up, rate, window);
  const double top = std::max(std::ceil(std::ranges::max(levels) / 10 - 0.01) * 10, -60.0) + 0.0;
  const auto shade_of = [&](double level) {
    return static_cast<png_byte>(std::clamp(1 + (level - top) / kRangeDb, 0.0, 1.0) * (kShades - 1));
  };
  std::vector<png_byte> shades(levels.size());
  std::ranges::transform(levels, shades.begin(), shade_of);

  Chart chart(title, Axis::between(0, static_cast<double>(channels[0].size()) / rate, "seconds"));
  chart.add_panel(up, kHeight);
  chart.draw(fmt::format("<image width=\"{}\" height=\"{}\" xlink:href=\"data:image/png;base64,{}\"/>\n",
                         kWidth, kHeight, png_in_base64(shades)));
  for (const double below : {0.0, 20.0, 40.0, 60.0, 80.0}) {
    const auto [red, green, blue] = colour_of(shade_of(top - below));
    chart.add_legend(fmt::format("{} dB", top - below), fmt::format("#{:02x}{:02x}{:02x}", red, green, blue));
  }
  return chart.finish();
}

}  // namespace runnel::control
