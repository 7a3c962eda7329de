#include "server/ops/buffers/player.hpp"

namespace runnel::ops {
namespace {

constexpr double kFastest = 1e9;
constexpr double kSlack = 1e-6;  // of a frame, for the rounding in a sum of steps

}  // namespace

Player::Player(Reel reel, const Context& context, Manner manner)
    : reel_(std::move(reel)), manner_(std::move(manner)) {
  manner_.speed = std::clamp(manner_.speed * runtime().settings.rate / context.rate, -kFastest, kFastest);
}

void Player::start(double speed) {
  if (std::exchange(started_, true) || speed >= 0) return;
  position_ = static_cast<double>(reel_.frames() - 1);
  reel_.start_backwards();
}

bool Player::inside() const {
  if (reel_.frames() == 0) return false;
  return reel_.loops() ||
         (position_ > kSlack - 1 && position_ < static_cast<double>(reel_.frames()) - kSlack);
}

/// At a steady speed.
std::int64_t Player::steps_left(std::int64_t most) const {
  if (!inside()) return 0;
  if (reel_.loops() || manner_.speed == 0) return most;
  const double ahead = manner_.speed > 0 ? static_cast<double>(reel_.frames()) - position_ : position_ + 1;
  return std::min(most, frame_at(std::ceil((ahead - kSlack) / std::abs(manner_.speed))));
}

void Player::advance(double frames) {
  position_ += frames;
  // A loop's position is kept small, and so precise, but never put back within earshot of the first pass.
  const auto length = static_cast<double>(reel_.frames());
  const double far = length + kMaxBlock;
  if (reel_.loops() && length > 0 && std::abs(position_) > far + length)
    position_ = std::copysign(far + std::fmod(std::abs(position_) - far, length), position_);
}

int Player::copy(Block& out, int count) {
  count = static_cast<int>(steps_left(count));
  for (int c = 0; c < out.channels(); ++c)
    reel_.read(c, static_cast<std::int64_t>(position_), count, out.singles(c));
  advance(count);
  played_ += count;
  return count;
}

int Player::pull(Block& out, int count) {
  out.write_constant(0);
  if (!reel_.ready()) return count;
  out.write_singles(reel_.channels());
  if (!manner_.bends && manner_.speed == 1) return copy(out, count);
  Knobs<2>::Values bends;
  if (manner_.bends) count = manner_.bends->pull(bends, count);
  double speed = manner_.speed;
  int filled = 0;
  for (; filled < count; ++filled) {
    if (manner_.bends) {
      const double octaves = std::min(bends[1][filled] / 12, 30.0);
      speed = std::clamp(manner_.speed * bends[0][filled] * std::exp2(octaves), -kFastest, kFastest);
    }
    start(speed);
    if (!inside()) break;
    reel_.read_between(position_, speed, manner_.linear, out, filled);
    advance(speed);
  }
  played_ += filled;
  return filled;
}

std::int64_t Player::skip(std::int64_t count) {
  if (manner_.bends || !reel_.ready()) return Cursor::skip(count);
  start(manner_.speed);
  count = steps_left(count);
  advance(static_cast<double>(count) * manner_.speed);
  played_ += count;
  return count;
}

double Player::stop() const {
  const double own = manner_.stop == kNever ? kNever : manner_.stop / manner_.speed;
  return (manner_.bends ? manner_.bends->stop_position() : own) - static_cast<double>(played_);
}

}  // namespace runnel::ops
