#include "server/audience/broker.hpp"

#include <nats/nats.h>

#include <atomic>
#include <charconv>
#include <condition_variable>
#include <mutex>
#include <thread>
#include <utility>
#include <vector>

#include "shared/shared_library.hpp"

namespace runnel::audience {
namespace {

constexpr int kTurnMilliseconds = 100;
constexpr int kRedialMilliseconds = 250;
constexpr int kPingMilliseconds = 2000;

const std::string kLibrary =
    "libnats.so." + std::to_string(NATS_VERSION_MAJOR) + "." + std::to_string(NATS_VERSION_MINOR);

struct Nats {
  SharedLibrary library{kLibrary.c_str(), "libnats"};
  RUNNEL_IMPORT(natsOptions_Create);
  RUNNEL_IMPORT(natsOptions_Destroy);
  RUNNEL_IMPORT(natsOptions_SetURL);
  RUNNEL_IMPORT(natsOptions_SetAllowReconnect);
  RUNNEL_IMPORT(natsOptions_SetPingInterval);
  RUNNEL_IMPORT(natsOptions_SetWriteDeadline);
  RUNNEL_IMPORT(natsConnection_Connect);
  RUNNEL_IMPORT(natsConnection_Destroy);
  RUNNEL_IMPORT(natsConnection_Publish);
  RUNNEL_IMPORT(natsConnection_GetMaxPayload);
  RUNNEL_IMPORT(natsConnection_SubscribeSync);
  RUNNEL_IMPORT(natsSubscription_NextMsg);
  RUNNEL_IMPORT(natsSubscription_Destroy);
  RUNNEL_IMPORT(natsMsg_GetData);
  RUNNEL_IMPORT(natsMsg_GetDataLength);
  RUNNEL_IMPORT(natsMsg_Destroy);
  RUNNEL_IMPORT(natsStatus_GetText);
};

/// Its kind is 0 if the bytes are no parcel.
Parcel unpack(std::string_view bytes) {
  const std::size_t space = bytes.find(' ');
  const std::size_t body = bytes.find('\n');
  if (body == std::string_view::npos || space > body || space < 2) return {};
  Parcel parcel{.kind = bytes[0], .gateway = bytes.substr(1, space - 1), .body = bytes.substr(body + 1)};
  std::from_chars(bytes.data() + space + 1, bytes.data() + body, parcel.line);
  return parcel;
}

}  // namespace

/// One thread dials and receives, and another sends, so that a stalled broker stalls no caller.
struct Broker::State {
  static constexpr std::size_t kBacklogBytes = 16U << 20U;

  void receive_until_stopped() {
    for (natsStatus last = NATS_OK; !stopping;) {
      natsConnection* dialled = nullptr;
      const natsStatus status = nats.natsConnection_Connect(&dialled, settings);
      if (status == NATS_OK) {
        serve(dialled);
      } else if (last == NATS_OK) {
        options.tell(std::string("cannot reach NATS, and will keep trying: ") +
                     nats.natsStatus_GetText(status));
      }
      last = status;
      if (!stopping) std::this_thread::sleep_for(std::chrono::milliseconds(kRedialMilliseconds));
    }
  }

  void serve(natsConnection* dialled) {
    natsSubscription* subscription = nullptr;
    natsStatus status = nats.natsConnection_SubscribeSync(&subscription, dialled, options.subject.c_str());
    set_connection({dialled, nats.natsConnection_Destroy});
    options.tell("connected to NATS");
    bool told_of_loss = false;
    while (!stopping && (status == NATS_OK || status == NATS_TIMEOUT || status == NATS_SLOW_CONSUMER)) {
      natsMsg* message = nullptr;
      status = nats.natsSubscription_NextMsg(&message, subscription, kTurnMilliseconds);
      if (status == NATS_SLOW_CONSUMER && !std::exchange(told_of_loss, true))
        options.tell("messages from NATS came faster than they were taken, and some were dropped");
      if (status != NATS_OK) continue;
      options.receive(unpack(
          {nats.natsMsg_GetData(message), static_cast<std::size_t>(nats.natsMsg_GetDataLength(message))}));
      nats.natsMsg_Destroy(message);
    }
    nats.natsSubscription_Destroy(subscription);
    set_connection(nullptr);
  }

  void set_connection(std::shared_ptr<natsConnection> next) {
    const std::lock_guard lock(mutex);
    connection.swap(next);
  }

  /// Any other failure ends the connection, which the receiver reports.
  void publish(natsConnection* open, const std::string& subject, const std::string& bytes) {
    const natsStatus status =
        nats.natsConnection_Publish(open, subject.c_str(), bytes.data(), static_cast<int>(bytes.size()));
    if (status != NATS_MAX_PAYLOAD || std::exchange(told_of_size, true)) return;
    options.tell("dropped a message of " + std::to_string(bytes.size()) +
                 " bytes, past the NATS server's max_payload of " +
                 std::to_string(nats.natsConnection_GetMaxPayload(open)) + "; raise that");
  }

  void send_until_stopped() {
    std::unique_lock lock(mutex);
    while (!stopping || !outbox.empty()) {
      wake.wait(lock, [&] { return stopping || !outbox.empty(); });
      const auto batch = std::exchange(outbox, {});
      std::shared_ptr<natsConnection> open = connection;
      outbox_bytes = 0;
      lock.unlock();
      for (const auto& [subject, bytes] : batch) {
        if (open) publish(open.get(), subject, bytes);
      }
      open.reset();
      lock.lock();
    }
  }

  const Options options;
  const Nats nats{};
  natsOptions* settings = nullptr;
  std::atomic<bool> stopping{false};
  bool told_of_size = false;  // the sender's

  std::mutex mutex{};
  std::condition_variable wake{};
  std::shared_ptr<natsConnection> connection{};
  std::vector<std::pair<std::string, std::string>> outbox{};
  std::size_t outbox_bytes = 0;

  std::thread receiver{};
  std::thread sender{};
};

Broker::Broker(Options options) : state_(new State{.options = std::move(options)}) {
  const Nats& nats = state_->nats;
  if (nats.natsOptions_Create(&state_->settings) != NATS_OK ||
      nats.natsOptions_SetURL(state_->settings, state_->options.url.c_str()) != NATS_OK)
    throw Error("expected an address such as nats://broker.example:4222 for --nats");
  nats.natsOptions_SetAllowReconnect(state_->settings, false);  // the library would replay stale input
  nats.natsOptions_SetPingInterval(state_->settings, kPingMilliseconds);
  nats.natsOptions_SetWriteDeadline(state_->settings, kPingMilliseconds);
  state_->receiver = std::thread([state = state_.get()] { state->receive_until_stopped(); });
  state_->sender = std::thread([state = state_.get()] { state->send_until_stopped(); });
}

Broker::~Broker() {
  stop();
  state_->nats.natsOptions_Destroy(state_->settings);
}

void Broker::stop() {
  {
    const std::lock_guard lock(state_->mutex);
    state_->stopping = true;
  }
  state_->wake.notify_all();
  if (state_->sender.joinable()) state_->sender.join();
  if (state_->receiver.joinable()) state_->receiver.join();
}

void Broker::send(const std::string& subject, const Parcel& parcel) {
  std::string bytes(1, parcel.kind);
  bytes.append(parcel.gateway)
      .append(" ")
      .append(std::to_string(parcel.line))
      .append("\n")
      .append(parcel.body);
  const std::lock_guard lock(state_->mutex);
  if (!state_->connection || state_->outbox_bytes > State::kBacklogBytes) return;
  state_->outbox_bytes += bytes.size();
  state_->outbox.emplace_back(subject, std::move(bytes));
  state_->wake.notify_one();
}

}  // namespace runnel::audience
