#pragma once

#include <deque>
#include <functional>
#include <mutex>
#include <vector>

#include "server/audience/entrance.hpp"
#include "server/audience/messages.hpp"
#include "server/audience/options.hpp"
#include "server/audience/scenery.hpp"

namespace runnel::audience {

/// What the hub needs from the daemon. These are called on the thread that calls `Hub::tick`.
struct Surroundings {
  std::function<double(std::int64_t frame)> time_of;                                // in seconds by `Clock`
  std::function<std::string(const std::string& name, std::size_t most)> read_file;  // throws Error
  std::function<void(const std::string&)> warn;
  std::function<void(const std::string&)> tell;
};

/// Knows who is behind each connection, and is the room's only link with the network. Any thread but the
/// audio thread may use it; its lock is never held while waiting for a peer or a file.
class Hub final : public Entrance {
 public:
  enum class Verdict : std::uint8_t { kMute, kUnmute, kRemove };

  struct Figures {
    std::size_t members = 0;  // connected, muted or not
    std::size_t muted = 0;
    std::uint64_t inputs = 0;
    std::uint64_t coalesced = 0;
    std::uint64_t refused = 0;
  };

  struct Listed {
    engine::MemberId id;
    bool muted;
    std::uint64_t inputs;
    std::string text;  // the last that they sent
  };

  Hub(engine::Room& room, Options options, Surroundings surroundings);

  std::unique_ptr<net::Conversation> enter(const std::string& token,
                                           std::shared_ptr<net::WebSocketPeer> peer) override;

  /// Every few milliseconds, from one thread: passes on what is waiting, in both directions.
  void tick();

  /// Throws Error for a number that is nobody's.
  void judge(engine::MemberId id, Verdict verdict);

  /// Drops every peer, once nothing more can arrive.
  void let_go();

  Figures figures();
  std::vector<Listed> list();

 private:
  class Line;

  /// A seat keeps its last member, who can come back with the token, until another needs it.
  struct Member {
    engine::MemberId id = 0;
    bool muted = false;
    bool removed = false;
    std::string token;
    std::shared_ptr<net::WebSocketPeer> peer;  // null while away
    Allowance allowance;
    Clock::time_point complained;
    std::vector<std::pair<std::uint64_t, double>> held;  // the newest values that came too fast
    std::uint64_t inputs = 0;
    std::string text;
  };

  /// An answer that waits until its input has been heard.
  struct Receipt {
    std::uint64_t posted;
    std::shared_ptr<net::WebSocketPeer> peer;
    std::string id;
  };

  Member& seat_of(engine::MemberId id) { return members_[id % members_.size()]; }
  Member* returning(const std::string& token);
  Member& newcomer();
  void welcome(Member& member);
  void release(Member& member);
  void announce(const Member& member, engine::RoomEvent::Kind kind);
  bool post(const engine::RoomEvent& event);

  void receive(engine::MemberId id, const net::WebSocketPeer* peer, Message message);
  void take_event(Member& member, Message& message, bool allowed);
  void hold(Member& member, const engine::RoomEvent& event);
  void refuse_excess(Member& member, const std::string& id, const std::string& cause);

  void post_what_waits();
  void offer_file(const std::string& name);
  void deliver(const engine::PhoneCue& cue);
  void publish_controls();

  engine::Room& room_;
  const Options options_;
  const Surroundings surroundings_;
  std::uint64_t layout_version_ = 0;  // the ticking thread's

  std::mutex mutex_;
  std::vector<Member> members_;
  engine::MemberId last_id_ = 0;
  Figures figures_;
  std::uint64_t posted_ = 0;
  std::deque<std::pair<engine::MemberId, engine::RoomEvent::Kind>> at_the_door_;  // while the queue is full
  std::vector<engine::MemberId> holding_;
  std::deque<Receipt> receipts_;
  Scenery scenery_;
};

}  // namespace runnel::audience
