#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "server/control/scores/note.hpp"

namespace runnel::control {

/// One row of numbers for each channel, or for each place in a stream's lists.
using Series = std::vector<std::vector<double>>;

/// From the JSON of a list whose elements are numbers, lists of numbers, or records that have `field`.
Series series_in(std::string_view json, const std::string& field);

// Each gives an SVG picture.

std::string plot_values(std::string_view title, const Series& series, const std::string& quantity);
std::string plot_histogram(std::string_view title, const Series& series, const std::string& quantity,
                           std::optional<int> bins);
std::string plot_waveform(std::string_view title, const std::vector<std::vector<float>>& channels,
                          double rate);
std::string plot_spectrogram(std::string_view title, const std::vector<std::vector<float>>& channels,
                             double rate, int window);
std::string plot_score(std::string_view title, const Notes& notes, double seconds);

}  // namespace runnel::control
