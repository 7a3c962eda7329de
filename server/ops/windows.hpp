#pragma once

#include "server/ops/support.hpp"

namespace runnel::ops {

/// Passing over more than this is worth doing ahead.
inline constexpr double kFarSeconds = 0.25;

/// A part of a stream, in frames.
struct Span {
  std::int64_t skipped = 0;
  std::int64_t length = frame_at(kNever);
  double stop = kNever;   // exact, from the part's origin
  bool own_stop = false;  // the part stops where it ends, whatever the input's logical stop
};

/// Between the times in the first two arguments.
Span span_between(Opening& opening);

/// That part of the last argument.
Ref<Cursor> open_window(const Opening& opening, const Span& span);

}  // namespace runnel::ops
