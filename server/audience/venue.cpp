#include "server/audience/venue.hpp"

#include <pthread.h>

#include "server/audience/qr.hpp"

namespace runnel::audience {
namespace {

constexpr std::chrono::milliseconds kTick{2};  // the audio thread may not wake anyone, so it is polled

}  // namespace

Venue::Venue(engine::Room& room, const Options& options, const Surroundings& surroundings)
    : hub_(room, options, surroundings), url_(options.url) {
  if (!options.address.empty()) {
    const auto count = [this] { return hub_.figures().members; };
    url_ = listener_.emplace(options, hub_, count, surroundings.warn).url();
  }
  if (!url_.empty()) qr_svg_ = QrCode(url_).svg();
  if (!options.nats.empty()) relay_.emplace(options, hub_, surroundings.tell);
  ticker_ = std::jthread([this](const std::stop_token& stop) {
    pthread_setname_np(pthread_self(), "audience");
    while (!stop.stop_requested()) {
      hub_.tick();
      if (relay_) relay_->tick();
      std::this_thread::sleep_for(kTick);
    }
  });
}

/// Peers must not outlive the loop that they belong to.
Venue::~Venue() {
  ticker_ = {};
  if (listener_) listener_->stop();
  relay_.reset();
  hub_.let_go();
}

}  // namespace runnel::audience
