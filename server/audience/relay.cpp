#include "server/audience/relay.hpp"

#include <sstream>

namespace runnel::audience {
namespace {

constexpr std::chrono::seconds kGoneAfter{4};

class RemotePhone final : public net::WebSocketPeer {
 public:
  RemotePhone(Broker& broker, std::string subject, std::uint64_t line)
      : broker_(broker), subject_(std::move(subject)), line_(line) {}

  bool connected() const override { return true; }
  void send(std::string message) override { broker_.send(subject_, {Parcel::kMessage, "-", line_, message}); }
  void send_binary(std::string message) override { send(std::move(message)); }
  void close() override { broker_.send(subject_, {Parcel::kClose, "-", line_}); }

 private:
  Broker& broker_;
  std::string subject_;
  std::uint64_t line_;
};

}  // namespace

Relay::Relay(const Options& options, Hub& hub, std::function<void(const std::string&)> tell)
    : show_(options.show),
      hub_(hub),
      tell_(std::move(tell)),
      broker_({options.nats, subject_up(show_), [this](const Parcel& parcel) { receive(parcel); }, tell_}) {}

void Relay::receive(const Parcel& parcel) {
  if (parcel.kind == 0 ||
      !std::ranges::all_of(parcel.gateway, [](unsigned char c) { return std::isalnum(c) != 0; }))
    return;
  const std::lock_guard lock(mutex_);
  const auto [entry, is_new] = gateways_.try_emplace(std::string(parcel.gateway));
  if (is_new) tell_("gateway " + entry->first + " has come");
  entry->second.heard = Clock::now();
  Lines& lines = entry->second.lines;
  const auto line = lines.find(parcel.line);
  if (parcel.kind == Parcel::kRoll) return call_roll(parcel, lines);
  if (line == lines.end()) {
    if (parcel.kind != Parcel::kOpen) return;
    const auto phone =
        std::make_shared<RemotePhone>(broker_, subject_down(show_, parcel.gateway), parcel.line);
    lines[parcel.line] = hub_.enter(std::string(parcel.body), phone);
  } else if (parcel.kind == Parcel::kMessage) {
    line->second->receive(parcel.body, false);
  } else if (parcel.kind == Parcel::kTooLong) {
    line->second->receive_too_much();
  } else if (parcel.kind == Parcel::kClose) {
    lines.erase(line);
  }
}

/// Mends whatever was lost while the broker or the daemon was away.
void Relay::call_roll(const Parcel& roll, Lines& lines) {
  const std::string subject = subject_down(show_, roll.gateway);
  Lines present;
  std::istringstream numbers{std::string(roll.body)};
  for (std::uint64_t number = 0; numbers >> number;) {
    if (auto known = lines.extract(number)) {
      present.insert(std::move(known));
    } else {
      broker_.send(subject, {Parcel::kWho, "-", number});
    }
  }
  lines = std::move(present);
  broker_.send(subject, {Parcel::kCount, "-", hub_.figures().members});
}

void Relay::tick() {
  const std::lock_guard lock(mutex_);
  std::erase_if(gateways_, [&](const auto& entry) {
    const bool gone = Clock::now() - entry.second.heard > kGoneAfter;
    if (gone) tell_("gateway " + entry.first + " has fallen silent; its members are released");
    return gone;
  });
}

std::size_t Relay::gateways() {
  const std::lock_guard lock(mutex_);
  return gateways_.size();
}

}  // namespace runnel::audience
