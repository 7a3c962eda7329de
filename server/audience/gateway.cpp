#include "server/audience/gateway.hpp"

#include <random>

#include "server/audience/messages.hpp"

namespace runnel::audience {
namespace {

constexpr std::size_t kLongestToken = 64;

}  // namespace

/// A flood stops here, and its newest value of each input goes on with the next roll at the latest.
class Gateway::Line final : public net::Conversation {
 public:
  Line(Gateway& gateway, std::uint64_t number) : gateway_(gateway), number_(number) {}
  Line(const Line&) = delete;

  ~Line() override {
    const std::lock_guard lock(gateway_.mutex_);
    gateway_.phones_.erase(number_);
    gateway_.send(Parcel::kClose, number_);
  }

  void receive(std::string_view message, bool /*binary*/) override {
    const bool allowed = allowance_.take(gateway_.rate_);
    const std::lock_guard lock(gateway_.mutex_);
    Phone& phone = gateway_.phones_[number_];
    if (allowed) {
      gateway_.send_held(number_, phone);
      gateway_.send(Parcel::kMessage, number_, message);
    } else if (const Message read = read_message(message);
               read.kind == Message::Kind::kEvent && read.event.kind == engine::RoomEvent::Kind::kValue &&
               (phone.held.size() < engine::Room::kInputs || phone.held.contains(read.event.key))) {
      phone.held[read.event.key] = message;
    }
  }

  void receive_too_much() override {
    if (allowance_.take(gateway_.rate_)) gateway_.send(Parcel::kTooLong, number_);
  }

 private:
  Gateway& gateway_;
  std::uint64_t number_;
  Allowance allowance_;
};

Gateway::Gateway(const Options& options, std::function<void(const std::string&)> tell)
    : name_(std::to_string(std::random_device()())),
      subject_(subject_up(options.show)),
      rate_(options.rate),
      broker_({options.nats, subject_down(options.show, name_),
               [this](const Parcel& parcel) { receive(parcel); }, std::move(tell)}) {}

std::unique_ptr<net::Conversation> Gateway::enter(const std::string& token,
                                                  std::shared_ptr<net::WebSocketPeer> peer) {
  const std::lock_guard lock(mutex_);
  const std::uint64_t number = peer->id();
  Phone& phone = phones_[number] = {.peer = std::move(peer), .token = token.substr(0, kLongestToken)};
  send(Parcel::kOpen, number, phone.token);
  return std::make_unique<Line>(*this, number);
}

void Gateway::send_held(std::uint64_t number, Phone& phone) {
  for (const auto& [key, message] : phone.held) send(Parcel::kMessage, number, message);
  phone.held.clear();
}

void Gateway::call_roll() {
  const std::lock_guard lock(mutex_);
  std::string numbers;
  for (auto& [number, phone] : phones_) {
    numbers += std::to_string(number) + " ";
    send_held(number, phone);
  }
  send(Parcel::kRoll, 0, numbers);
}

void Gateway::let_go() {
  const std::lock_guard lock(mutex_);
  phones_.clear();
  send(Parcel::kRoll, 0);
}

void Gateway::receive(const Parcel& parcel) {
  if (parcel.kind == Parcel::kCount) return members_.store(parcel.line);
  const std::lock_guard lock(mutex_);
  const auto found = phones_.find(parcel.line);
  if (found == phones_.end()) return;
  Phone& phone = found->second;
  if (parcel.kind == Parcel::kWho) send(Parcel::kOpen, parcel.line, phone.token);
  if (parcel.kind == Parcel::kClose) phone.peer->close();
  if (parcel.kind != Parcel::kMessage) return;
  if (std::string token = token_in(parcel.body); !token.empty()) phone.token = std::move(token);
  phone.peer->send(std::string(parcel.body));
}

}  // namespace runnel::audience
