#pragma once

#include <cstdint>
#include <limits>

#include "server/engine/moment.hpp"
#include "server/engine/stage/command.hpp"

namespace runnel::engine {

inline constexpr std::int64_t kNever = std::numeric_limits<std::int64_t>::max();

/// The position in cycles. Only a seek makes it jump: a nudge runs fast or slow for a moment, so that no
/// event is lost or played twice. The audio thread owns it.
class Transport {
 public:
  explicit Transport(double rate) : rate_(rate) {}

  const Tempo& tempo() const { return tempo_; }

  /// The tempo that was asked for, which a nudge does not alter.
  double cycles_per_second() const { return cycles_per_second_; }

  double cycle_at(std::int64_t frame) const;

  /// The first frame, from `frame` on, that is nearest to a multiple of `quantum` cycles.
  std::int64_t next_boundary(std::int64_t frame, double quantum) const;

  void change(const SetTempo& change, std::int64_t frame);

  /// Where the present straight stretch ends. Blocks are cut there, and `reach` is called at every cut.
  std::int64_t next_bend() const { return nudge_end_; }
  void reach(std::int64_t frame);

 private:
  double rate_;
  double cycles_per_second_ = Tempo{}.cycles_per_second;
  Tempo tempo_;
  std::int64_t nudge_end_ = kNever;
};

}  // namespace runnel::engine
