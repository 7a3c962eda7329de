#include "server/engine/stage/transport.hpp"

#include <algorithm>
#include <cmath>

namespace runnel::engine {
namespace {

constexpr double kNudgeBend = 0.5;  // a nudge changes the speed by at most this share
constexpr double kFarthest = 1e18;  // frames; keeps sums inside 64 bits

}  // namespace

double Transport::cycle_at(std::int64_t frame) const {
  return tempo_.anchor_cycle +
         static_cast<double>(frame - tempo_.anchor_frame) * tempo_.cycles_per_second / rate_;
}

std::int64_t Transport::next_boundary(std::int64_t frame, double quantum) const {
  const double half_frame = 0.5 * tempo_.cycles_per_second / rate_;
  const double cycle = std::ceil((cycle_at(frame) - half_frame) / quantum) * quantum;
  const double offset = (cycle - tempo_.anchor_cycle) * rate_ / tempo_.cycles_per_second;
  if (!(offset < kFarthest)) return kNever;
  return std::max<std::int64_t>(frame, tempo_.anchor_frame + std::llround(offset));
}

void Transport::change(const SetTempo& change, std::int64_t frame) {
  double nudge = change.nudge;
  if (nudge_end_ != kNever && !change.seek) {
    nudge +=
        (tempo_.cycles_per_second - cycles_per_second_) * static_cast<double>(nudge_end_ - frame) / rate_;
  }
  tempo_.anchor_cycle = change.seek.value_or(cycle_at(frame));
  tempo_.anchor_frame = frame;
  if (change.seek) ++tempo_.seeks;

  cycles_per_second_ = change.cycles_per_second.value_or(cycles_per_second_);
  tempo_.cycles_per_second = cycles_per_second_;
  nudge_end_ = kNever;
  if (nudge == 0) return;
  const double frames =
      std::min(std::ceil(std::abs(nudge) * rate_ / (kNudgeBend * cycles_per_second_)), kFarthest);
  tempo_.cycles_per_second += nudge * rate_ / frames;
  nudge_end_ = frame + static_cast<std::int64_t>(frames);
}

void Transport::reach(std::int64_t frame) {
  if (frame == nudge_end_) change({}, frame);
}

}  // namespace runnel::engine
