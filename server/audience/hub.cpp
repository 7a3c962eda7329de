// Who is here, and what they send.
#include "server/audience/hub.hpp"

#include <sys/random.h>

#include <charconv>
#include <utility>

#include "shared/error.hpp"

namespace runnel::audience {
namespace {

using engine::MemberId;
using EventKind = engine::RoomEvent::Kind;

std::string new_token(MemberId id) {
  std::array<std::uint64_t, 2> secret{};
  if (getrandom(secret.data(), sizeof secret, 0) != sizeof secret) throw Error("the system gives no chance");
  return std::to_string(id) + "-" + std::to_string(secret[0]) + std::to_string(secret[1]);
}

void send_away(net::WebSocketPeer& peer, const std::string& reason, const std::string& cause) {
  peer.send(notification("bye", R"({"reason":")" + reason + R"(","message":)" + json_string(cause) + "}"));
  peer.close();
}

}  // namespace

/// One connection. Its member is 0 if it was turned away.
class Hub::Line final : public net::Conversation {
 public:
  Line(Hub& hub, MemberId id, const net::WebSocketPeer* peer) : hub_(hub), id_(id), peer_(peer) {}
  Line(const Line&) = delete;

  ~Line() override {
    const std::lock_guard lock(hub_.mutex_);
    if (Member& member = hub_.seat_of(id_); member.id == id_ && member.peer.get() == peer_)
      hub_.release(member);
  }

  void receive(std::string_view message, bool /*binary*/) override {
    if (message.size() > hub_.options_.message_bytes) return receive_too_much();
    hub_.receive(id_, peer_, read_message(message));
  }

  void receive_too_much() override {
    Message message;
    message.code = kPastLimit;
    message.text = "the message is past the size limit of " + std::to_string(hub_.options_.message_bytes) +
                   " bytes (--max-member-message)";
    hub_.receive(id_, peer_, std::move(message));
  }

 private:
  Hub& hub_;
  MemberId id_;
  const net::WebSocketPeer* peer_;  // tells this connection from a later one of the same member
};

Hub::Hub(engine::Room& room, Options options, Surroundings surroundings)
    : room_(room),
      options_(std::move(options)),
      surroundings_(std::move(surroundings)),
      members_(room.seats()) {}

std::unique_ptr<net::Conversation> Hub::enter(const std::string& token,
                                              std::shared_ptr<net::WebSocketPeer> peer) {
  const std::lock_guard lock(mutex_);
  Member* member = returning(token);
  const bool here = member != nullptr && member->peer;
  if (member != nullptr && member->removed) {
    send_away(*peer, "removed", "you were removed from this show");
    return std::make_unique<Line>(*this, 0, peer.get());
  }
  if (!here && figures_.members >= options_.members) {
    ++figures_.refused;
    send_away(*peer, "full",
              "past the limit of " + std::to_string(options_.members) + " members (--max-members)");
    return std::make_unique<Line>(*this, 0, peer.get());
  }
  if (member == nullptr) member = &newcomer();
  if (here) send_away(*member->peer, "replaced", "this member has joined again elsewhere");
  member->peer = std::move(peer);
  if (!here) {
    ++figures_.members;
    figures_.muted += member->muted ? 1 : 0;
    if (!member->muted) announce(*member, EventKind::kJoin);
  }
  welcome(*member);
  return std::make_unique<Line>(*this, member->id, member->peer.get());
}

Hub::Member* Hub::returning(const std::string& token) {
  MemberId id = 0;
  std::from_chars(token.data(), token.data() + token.size(), id);
  return id != 0 && seat_of(id).token == token ? &seat_of(id) : nullptr;
}

Hub::Member& Hub::newcomer() {
  ++last_id_;
  while (last_id_ == 0 || seat_of(last_id_).peer) ++last_id_;
  Member& member = seat_of(last_id_) = Member();
  member.id = last_id_;
  member.token = new_token(last_id_);
  return member;
}

void Hub::welcome(Member& member) {
  member.peer->send(notification("welcome", R"({"member":)" + std::to_string(member.id) + R"(,"token":")" +
                                                member.token + R"(","muted":)" +
                                                (member.muted ? "true" : "false") + R"(,"rate":)" +
                                                std::to_string(static_cast<int>(options_.rate)) + "}"));
  for (std::string& message : scenery_.for_newcomer(member.id)) member.peer->send(std::move(message));
}

void Hub::release(Member& member) {
  if (!member.muted) announce(member, EventKind::kLeave);
  --figures_.members;
  figures_.muted -= member.muted ? 1 : 0;
  member.peer.reset();
  member.held = {};
}

void Hub::announce(const Member& member, EventKind kind) {
  if (!post({.kind = kind, .member = member.id})) at_the_door_.emplace_back(member.id, kind);
}

/// Nothing overtakes a join or a leave.
bool Hub::post(const engine::RoomEvent& event) {
  if (!at_the_door_.empty() || !room_.post(event)) return false;
  ++posted_;
  return true;
}

void Hub::receive(MemberId id, const net::WebSocketPeer* peer, Message message) {
  const std::lock_guard lock(mutex_);
  Member& member = seat_of(id);
  if (member.id != id || member.peer.get() != peer) return;
  const bool allowed = member.allowance.take(options_.rate);
  if (message.kind == Message::Kind::kEvent) return take_event(member, message, allowed);
  if (!allowed) return refuse_excess(member, message.id, "");
  if (message.kind == Message::Kind::kWrong) {
    ++figures_.refused;
    return member.peer->send(refusal(message.id, message.code, message.text));
  }
  if (message.id.empty()) return;
  if (message.kind == Message::Kind::kClock) {
    const std::chrono::duration<double> now = Clock::now().time_since_epoch();
    return member.peer->send(result(message.id, R"({"now":)" + std::to_string(now.count()) + "}"));
  }
  const std::optional<std::string> part = scenery_.part_of(message.text, message.part);
  member.peer->send(part ? result(message.id, *part)
                         : refusal(message.id, kWrongParameters, "no piece has sent such a file or part"));
}

void Hub::take_event(Member& member, Message& message, bool allowed) {
  engine::RoomEvent& event = message.event;
  event.member = member.id;
  ++member.inputs;
  ++figures_.inputs;
  if (event.kind == EventKind::kText) member.text = event.text.view();
  if (member.muted) {
    if (allowed && !message.id.empty()) member.peer->send(refusal(message.id, kPastLimit, "you are muted"));
    return;
  }
  if (allowed && post(event)) {
    std::erase_if(member.held, [&](const auto& held) { return held.first == event.key; });
    if (!message.id.empty()) receipts_.push_back({posted_, member.peer, std::move(message.id)});
    return;
  }
  if (event.kind == EventKind::kValue) hold(member, event);
  if (event.kind != EventKind::kValue || !message.id.empty())
    refuse_excess(member, message.id, allowed ? "the daemon is too busy to take this" : "");
}

void Hub::hold(Member& member, const engine::RoomEvent& event) {
  ++figures_.coalesced;
  const auto held = std::ranges::find(member.held, event.key, &std::pair<std::uint64_t, double>::first);
  if (held != member.held.end()) {
    held->second = event.value;
  } else if (member.held.size() < engine::Room::kInputs) {
    if (std::ranges::find(holding_, member.id) == holding_.end()) holding_.push_back(member.id);
    member.held.emplace_back(event.key, event.value);
  }
}

/// A flood gets one answer a second. An empty `cause` stands for the limit on the rate.
void Hub::refuse_excess(Member& member, const std::string& id, const std::string& cause) {
  ++figures_.refused;
  if (Clock::now() - member.complained < std::chrono::seconds(1)) return;
  member.complained = Clock::now();
  member.peer->send(refusal(id, kPastLimit,
                            !cause.empty()
                                ? cause
                                : "past the limit of " + std::to_string(static_cast<int>(options_.rate)) +
                                      " messages a second (--max-member-rate)"));
}

void Hub::judge(MemberId id, Verdict verdict) {
  const std::lock_guard lock(mutex_);
  Member& member = seat_of(id);
  if (id == 0 || member.id != id || member.removed) throw Error("there is no member " + std::to_string(id));
  if (verdict == Verdict::kRemove) {
    member.removed = true;
    if (!member.peer) return;
    send_away(*member.peer, "removed", "you were removed from this show");
    return release(member);
  }
  const bool muted = verdict == Verdict::kMute;
  if (std::exchange(member.muted, muted) == muted || !member.peer) return;
  figures_.muted += muted ? 1 : -1;
  member.held.clear();
  announce(member, muted ? EventKind::kLeave : EventKind::kJoin);
  member.peer->send(notification("muted", muted ? R"({"muted":true})" : R"({"muted":false})"));
}

void Hub::let_go() {
  const std::lock_guard lock(mutex_);
  for (Member& member : members_) member.peer.reset();
  receipts_.clear();
}

Hub::Figures Hub::figures() {
  const std::lock_guard lock(mutex_);
  return figures_;
}

std::vector<Hub::Listed> Hub::list() {
  const std::lock_guard lock(mutex_);
  std::vector<Listed> listed;
  for (const Member& member : members_) {
    if (member.peer) listed.push_back({member.id, member.muted, member.inputs, member.text});
  }
  return listed;
}

}  // namespace runnel::audience
