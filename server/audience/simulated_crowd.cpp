#include "server/audience/simulated_crowd.hpp"

#include <cmath>
#include <numbers>

namespace runnel::audience {
namespace {

using engine::Room;
using engine::RoomEvent;

constexpr std::uint64_t kStepsASecond = 100;
constexpr std::uint64_t kStepsBetweenMoves = 10;
constexpr std::uint64_t kStepsToArrive = 3 * kStepsASecond;
constexpr std::array kWords{"rain", "home", "light", "river", "again", "slowly", "north", "tomorrow"};

}  // namespace

SimulatedCrowd::SimulatedCrowd(std::size_t members, int rate, std::uint64_t seed)
    : room_(members + 1), members_(members), rate_(rate), seed_(seed) {
  advance(0);
}

double SimulatedCrowd::chance(std::uint64_t a, std::uint64_t b) const {
  return static_cast<double>(hash_pair(hash_pair(seed_, a), b) >> 11U) * 0x1p-53;
}

/// What the queue has no room for is lost, as it would be from a crowd too large for a real room.
void SimulatedCrowd::post(const RoomEvent& event) { (void)room_.post(event); }

void SimulatedCrowd::advance(std::int64_t frame) {
  for (; static_cast<std::int64_t>(step_ * rate_ / kStepsASecond) <= frame; ++step_) {
    while (joined_ < members_ && joined_ * kStepsToArrive <= step_ * members_ &&
           room_.post({.kind = RoomEvent::Kind::kJoin, .member = static_cast<engine::MemberId>(joined_ + 1)}))
      ++joined_;
    for (std::size_t member = 1 + step_ % kStepsBetweenMoves; member <= joined_; member += kStepsBetweenMoves)
      room_.for_each_control([&](const Room::Control& control) { act(member, control); });
  }
  room_.advance(frame);
  for (engine::PhoneCue unseen; room_.take_cue(unseen);) {
  }
}

void SimulatedCrowd::act(engine::MemberId member, const Room::Control& control) {
  using enum Room::Control::Kind;
  const std::uint64_t habit = hash_pair(member, control.key);
  const double whim = chance(habit, step_ + 2);
  const double pick = chance(~habit, step_);
  RoomEvent event{.kind = RoomEvent::Kind::kValue, .member = member, .key = control.key};
  if (control.kind == kTyped) {
    event.kind = RoomEvent::Kind::kText;
    event.text.assign(kWords.at(static_cast<std::size_t>(pick * kWords.size())));
    if (whim < 0.005) post(event);
  } else if (control.kind == kTapped || control.kind == kVoted) {
    if (control.kind == kTapped) event.kind = RoomEvent::Kind::kTap;
    event.value = std::floor(pick * (control.most + 1));
    if (whim < 0.04) post(event);
  } else {
    const double turns =
        chance(habit, 0) + (0.03 + 0.1 * chance(habit, 1)) * static_cast<double>(step_) / kStepsASecond;
    event.value = std::lerp(control.least, control.most, 0.5 + 0.5 * std::sin(2 * std::numbers::pi * turns));
    post(event);
  }
}

}  // namespace runnel::audience
