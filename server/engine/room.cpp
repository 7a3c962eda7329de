#include "server/engine/room.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "server/engine/text.hpp"

namespace runnel::engine {
namespace {

constexpr std::size_t kQueued = 8192;
constexpr std::size_t kEventsForABlock = 4096;
constexpr std::int64_t kLeaseFrames = 2048;

}  // namespace

Room::Room(std::size_t seats)
    : arriving_(kQueued), cues_(std::max(seats, kQueued)), seats_(seats), present_(seats), log_(kLogged) {}

Room::Rule Room::rule(std::uint64_t key) const {
  for (const Shown& shown : shown_) {
    if (shown.ruled_key == key) return {shown.least, shown.most, shown.since};
  }
  return {};
}

double Room::value(MemberId member, std::uint64_t key, const Rule& rule) const {
  const Seat& seat = seats_[member % seats_.size()];
  if (seat.member != member) return NAN;
  for (const Input& input : seat.inputs) {
    if (input.key == 0) break;
    if (input.key == key && input.stamp > rule.since)
      return std::min(std::max<double>(input.value, rule.least), rule.most);
  }
  return NAN;
}

void Room::advance(std::int64_t frame) {
  heard_.set(applied_);
  withdraw_lapsed_controls();
  if (std::exchange(layout_changed_, false)) publish_layout();
  frame_ = frame;
  logged_before_block_ = logged_;
  RoomEvent event;
  for (std::size_t i = 0; i < kEventsForABlock && arriving_.pop(event); ++i) apply(event);
}

void Room::apply(RoomEvent& event) {
  using enum RoomEvent::Kind;
  event.frame = frame_;
  if (witness_ != nullptr) (void)witness_->push(event);
  applied_.set(applied_ + 1);
  Seat& seat = seats_[event.member % seats_.size()];
  if (event.kind == kJoin ? seat.visit != 0 : visit(event.member) == 0) return;
  if ((event.kind == kTap || event.kind == kText) && !fit_to_control(event)) return;
  if (event.kind == kJoin) join(seat, event.member);
  if (event.kind == kLeave) leave(seat);
  if (event.kind == kValue || event.kind == kTap) store(seat, event);
  seat.changed.set(applied_);
  if (event.kind == kValue) return;
  log_[logged_ % kLogged] = event;
  seat.logged = ++logged_;
}

/// A piece that shows buttons can count on an index, and one that asks for text can count on text.
bool Room::fit_to_control(RoomEvent& event) const {
  const auto* shown =
      std::ranges::find_if(shown_, [&](const Shown& one) { return one.ruled_key == event.key; });
  if (shown == shown_.end()) return true;
  const bool is_text = event.kind == RoomEvent::Kind::kText;
  if (!is_text) event.value = std::floor(std::clamp<double>(event.value, shown->least, shown->most));
  return is_text == (shown->control.kind == Control::Kind::kTyped);
}

void Room::join(Seat& seat, MemberId member) {
  if (seat.member != member) {
    for (Input& input : seat.inputs) {
      input.key.set(0);
      input.stamp.set(0);
    }
  }
  seat.member.set(member);
  seat.visit.set(++visits_);
  seat.place = count_;
  present_[seat.place].set(member % seats_.size());
  count_.set(count_ + 1);
  roll_version_.set(roll_version_ + 1);
}

void Room::leave(Seat& seat) {
  seat.visit.set(0);
  count_.set(count_ - 1);
  const std::uint32_t last = present_[count_];
  present_[seat.place].set(last);
  seats_[last].place = seat.place;
  roll_version_.set(roll_version_ + 1);
}

void Room::store(Seat& seat, const RoomEvent& event) {
  Input* chosen = seat.inputs.data();
  for (Input& input : seat.inputs) {
    if (input.key == event.key || input.stamp < chosen->stamp) chosen = &input;
    if (input.key == event.key || input.key == 0) break;
  }
  chosen->value.set(event.value);
  chosen->stamp.set(applied_);
  chosen->key.set(event.key);
}

std::uint64_t Room::ticket_of(std::uint64_t key) const {
  const auto* found =
      std::ranges::find_if(shown_, [&](const Shown& one) { return one.alive && one.control.key == key; });
  return found == shown_.end() ? 0 : found->ticket;
}

std::uint64_t Room::show(const Control& control) {
  const bool implied = control.kind == Control::Kind::kImplied;
  auto* shown = std::ranges::find(shown_, control.key, [](const Shown& one) { return one.control.key; });
  if (implied && shown != shown_.end() && keep_implied(shown->ticket, control.owner, 0)) return shown->ticket;
  if (shown == shown_.end()) {
    shown = std::ranges::min_element(shown_, {},
                                     [](const Shown& one) { return std::pair(one.alive, one.ticket); });
    if (shown->alive) return 0;
  }
  shown->ruled_key.set(implied ? 0 : control.key);
  shown->least.set(control.least);
  shown->most.set(control.most);
  shown->since.set(control.kind == Control::Kind::kVoted ? applied_ : Relaxed<std::uint64_t>());
  rules_version_.set(rules_version_ + 1);
  shown->control = control;
  shown->ticket = ++tickets_ * kControls + static_cast<std::size_t>(shown - shown_.begin());
  shown->kept_at = frame_;
  shown->alive = true;
  layout_changed_ = true;
  return shown->ticket;
}

void Room::withdraw_lapsed_controls() {
  for (Shown& shown : shown_) {
    if (!shown.alive || shown.kept_at + kLeaseFrames >= frame_) continue;
    shown.alive = false;
    layout_changed_ = true;
  }
}

void Room::publish_layout() {
  const auto is_implied = [](const Shown& one) { return one.control.kind == Control::Kind::kImplied; };
  const bool declared =
      std::ranges::any_of(shown_, [&](const Shown& one) { return one.alive && !is_implied(one); });
  std::array<const Shown*, kControls> order{};
  std::ranges::transform(shown_, order.begin(), [](const Shown& one) { return &one; });
  std::ranges::sort(order, {}, &Shown::ticket);

  FixedWriter json(draft_.characters);
  json << "[";
  const char* separator = "";
  for (const Shown* shown : order) {
    if (!shown->alive || shown->control.json.length == 0 || (declared && is_implied(*shown))) continue;
    json << std::exchange(separator, ",") << R"({"round":)"
         << (shown->control.kind == Control::Kind::kVoted ? shown->ticket : 0) << R"(,"control":)"
         << shown->control.json.view() << "}";
  }
  json << "]";
  draft_.length = json.text().size();
  layout_.write(draft_);
  ++layout_version_;
}

}  // namespace runnel::engine
