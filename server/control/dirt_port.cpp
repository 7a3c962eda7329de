#include "server/control/dirt_port.hpp"

#include <fmt/core.h>

#include <set>

#include "protocol/osc.hpp"
#include "protocol/osc_packet.hpp"
#include "protocol/read.hpp"
#include "server/control/dirt_message.hpp"
#include "server/control/log.hpp"
#include "server/control/own_call.hpp"
#include "server/control/service.hpp"
#include "server/control/sound_bank.hpp"

namespace runnel::control {
namespace {

using protocol::OscMessage;

constexpr std::string_view kSlot = "dirt";
constexpr std::size_t kMostComplaints = 100;
constexpr double kFarthestSeconds = 60;

/// Naming every bank in the piece has them all loaded before it starts.
language::TreePointer piece_for(const Daemon& daemon) {
  std::string names;
  for (const std::string& name : bank_names(daemon.workshop.media()))
    names += nlohmann::json(name).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace) + ",";
  const std::string piece = R"(["do", ["def", "banks", ["list", )" + names +
                            R"(""]], ["perform", ["var", "dirt"], ["dirt-events"]]])";
  return std::make_shared<protocol::Tree>(protocol::read_piece(piece, "/dirt/play"));
}

class DirtSink final : public net::PacketSink, public std::enable_shared_from_this<DirtSink> {
 public:
  DirtSink(net::Access access, Daemon& daemon, Service& service)
      : access_(std::move(access)), daemon_(daemon), service_(service) {}

  bool admits(const std::string& sender) override {
    sender_ = own_caller("--dirt " + sender);
    if (!access_.allows_osc(sender))
      complain(fmt::format("ignoring {0}; to let it in, add --allow-osc {0}", sender));
    return access_.allows_osc(sender);
  }

  void receive(std::string_view packet, std::shared_ptr<net::Peer> peer, std::size_t largest_reply) override {
    try {
      for (OscMessage& message : protocol::read_osc_packet(packet)) {
        if (message.address == "/clock") {
          compare_clocks(protocol::read_osc_request(std::move(message), {}), peer, largest_reply);
        } else {
          take(message, *peer);
        }
      }
    } catch (const Error& error) {
      complain(error.what());
    }
  }

  void refuse(net::Peer& /*peer*/, const std::string& cause) override { complain(cause); }

  /// Control thread. After a `stop` or a `panic`, the next event brings the piece back.
  void keep_playing() {
    const auto is_ours = [](const auto& entry) { return entry.second->slot == kSlot; };
    if (starting_ || std::ranges::any_of(daemon_.roster.plays(), is_ours)) return;
    starting_ = true;
    const Call play = own_call("play", {{"slot", kSlot}}, piece_for(daemon_));
    service_.submit({play}, [self = shared_from_this()](const auto& /*results*/, const auto& failures) {
      self->starting_ = false;
      if (failures[0]) self->complain(to_string(protocol::explain(failures[0])));
    });
  }

 private:
  void compare_clocks(const protocol::Request& request, const std::shared_ptr<net::Peer>& peer,
                      std::size_t largest_reply) {
    Call call = own_call(request.method, request.params);
    call.failure = request.failure;
    call.caller = sender_;
    service_.submit({call}, [=](const auto& results, const auto& failures) {
      peer->send(protocol::write_osc_reply("clock", {results[0], failures[0]}, largest_reply));
    });
  }

  void take(const OscMessage& message, net::Peer& peer) {
    if (!message.problem.empty()) return complain(message.problem);
    if (message.address == "/dirt/handshake") {
      // Tidal asks again and again until it has been told of at least one control bus.
      return peer.send(protocol::write_osc_message("/dirt/handshake/reply",
                                                   {std::string("&controlBusIndices"), std::int64_t{0}}));
    }
    if (message.address != "/dirt/play" && message.address != "/play2")
      return complain("this port takes /dirt/play, but got " + message.address.substr(0, 80));
    daemon_.mailbox.post([self = shared_from_this(), time = message.time, sender = sender_->id(),
                          note = read_dirt_message(message, daemon_.output.format().outputs)] {
      self->play(note, time, sender);
    });
  }

  /// Control thread.
  void play(engine::SentNote note, std::optional<double> time, std::uint64_t sender) {
    if (time) *time += daemon_.client_clocks.of(sender).correction;
    const std::int64_t now = daemon_.output.stage().figures().frame;
    note.frame = time ? daemon_.output.clock().frame_at(*time) : now;
    const double ahead = static_cast<double>(note.frame - now) / daemon_.workshop.rate();
    if (ahead > kFarthestSeconds)
      return complain(
          "dropping events that are more than a minute ahead; correct the sender's clock with /clock");
    if (time && ahead < 0) complain("events are arriving late, and play at once; raise the sender's latency");
    note.frame = std::max(note.frame, now);
    keep_playing();
    if (!daemon_.workshop.sent_notes()->push(note))
      complain("dropping events, since the slot \"dirt\" is not taking them");
  }

  /// Any thread. Says each thing once, since a pattern repeats its mistakes.
  void complain(const std::string& cause) {
    const std::lock_guard lock(mutex_);
    if (said_.size() < kMostComplaints && said_.insert(cause).second) log_warning("--dirt: " + cause);
  }

  net::Access access_;
  Daemon& daemon_;
  Service& service_;
  // The network thread's: whose packet is being read. Tidal cannot call /clock from its own socket, so all on
  // one machine count as one.
  std::shared_ptr<Caller> sender_;
  std::atomic<bool> starting_ = false;
  std::mutex mutex_;
  std::set<std::string> said_;
};

}  // namespace

DirtPort::DirtPort(int port, const net::ServerOptions& options, Daemon& daemon, Service& service)
    : port_(port) {
  const std::vector<std::string> addresses = net::addresses_of(options.host);
  const auto sink = std::make_shared<DirtSink>(
      net::Access(options.access, !std::ranges::all_of(addresses, net::is_loopback)), daemon, service);
  try {
    for (const std::string& address : addresses)
      port_ = loop_.listen_osc_udp(address, port_, sink, options.limits);
  } catch (const net::PortInUse&) {
    throw Error(
        fmt::format("--dirt: the UDP port {} is in use; quit SuperCollider, or choose another", port_));
  }
  daemon.workshop.accept_sent_notes();
  sink->keep_playing();
  loop_.start([](const std::string& message) { log_warning(message); });
}

}  // namespace runnel::control
