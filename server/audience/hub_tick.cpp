// What the hub does as time passes.
#include <utility>

#include "server/audience/hub.hpp"
#include "shared/error.hpp"

namespace runnel::audience {

using engine::PhoneCue;

void Hub::tick() {
  post_what_waits();
  if (const std::uint64_t version = room_.layout_version();
      std::exchange(layout_version_, version) != version)
    publish_controls();
  // A piece that sends without pause must not keep the rest waiting.
  PhoneCue cue;
  for (std::size_t i = 0; i < members_.size() && room_.take_cue(cue);
       i += cue.member != 0 ? 1 : members_.size() / 4)
    deliver(cue);
}

void Hub::post_what_waits() {
  const std::lock_guard lock(mutex_);
  while (!at_the_door_.empty() &&
         room_.post({.kind = at_the_door_.front().second, .member = at_the_door_.front().first})) {
    ++posted_;
    at_the_door_.pop_front();
  }
  std::erase_if(holding_, [&](engine::MemberId id) {
    Member& member = seat_of(id);
    while (!member.held.empty() && member.allowance.take(options_.rate)) {
      const auto [key, value] = member.held.front();
      if (!post({.kind = engine::RoomEvent::Kind::kValue, .member = member.id, .key = key, .value = value}))
        break;
      member.held.erase(member.held.begin());
    }
    return member.held.empty();
  });
  for (; !receipts_.empty() && receipts_.front().posted <= room_.heard(); receipts_.pop_front())
    receipts_.front().peer->send(result(receipts_.front().id, "{}"));
}

void Hub::publish_controls() {
  const std::string message =
      notification("controls", R"({"controls":)" + std::string(room_.layout().view()) + "}");
  const std::lock_guard lock(mutex_);
  if (message == scenery_.controls()) return;
  scenery_.set_controls(message);
  for (const Member& member : members_) {
    if (member.peer) member.peer->send(message);
  }
}

void Hub::offer_file(const std::string& name) {
  if (const std::lock_guard lock(mutex_); name.empty() || scenery_.offers(name)) return;
  std::string bytes;
  try {
    bytes = surroundings_.read_file(name, Scenery::kLargestFile);
  } catch (const Error& error) {
    surroundings_.warn(std::string("send-sound: ") + error.what());
    return;
  }
  const std::lock_guard lock(mutex_);
  scenery_.offer_file(name, std::move(bytes));
}

void Hub::deliver(const PhoneCue& cue) {
  constexpr std::array kMethods{"color", "text", "sound"};
  std::string params(cue.json.view());
  if (cue.kind == PhoneCue::Kind::kSound) {
    offer_file(file_in(params));
    params.insert(1, R"("at":)" + std::to_string(surroundings_.time_of(cue.frame)) + ",");
  }
  const std::string message = notification(kMethods.at(static_cast<std::size_t>(cue.kind)), params);

  const std::lock_guard lock(mutex_);
  scenery_.remember(cue, message);
  if (cue.member != 0) {
    if (const Member& member = seat_of(cue.member); member.id == cue.member && member.peer)
      member.peer->send(message);
    return;
  }
  for (const Member& member : members_) {
    if (member.peer && member.id % cue.groups == cue.group) member.peer->send(message);
  }
}

}  // namespace runnel::audience
