#include "server/control/relays.hpp"

#include <fmt/core.h>

#include <boost/beast/core/detail/base64.hpp>

#include "server/control/call.hpp"
#include "server/control/play.hpp"

namespace runnel::control {

void Relays::add(const std::string& slot, std::shared_ptr<Caller> listener, std::int64_t now) {
  constexpr std::size_t kMostSlots = 32;
  if (outlets_.size() == kMostSlots && !outlets_.contains(slot))
    throw Error(fmt::format("past the limit of {} relayed slots", kMostSlots));
  Outlet& outlet = outlets_[slot];
  if (outlet.listeners.empty()) outlet.sent_until = now;
  const std::uint64_t id = listener->id();
  outlet.listeners[id] = std::move(listener);
}

void Relays::attach(Play& play) const {
  const auto outlet = outlets_.find(play.slot);
  if (outlet == outlets_.end()) return;
  play.relay_kept = outlet->second.relay;
  play.relay = play.relay_kept.get();
}

void Relays::send(std::int64_t now, int rate) {
  constexpr std::int64_t kLeastFrames = 256;
  constexpr std::int64_t kMostFrames = 8192;
  for (auto& [slot, outlet] : outlets_) {
    std::erase_if(outlet.listeners, [](const auto& entry) { return !entry.second->connected(); });
    outlet.gather();
    while (now - outlet.sent_until >= kLeastFrames) {
      const std::int64_t frames = std::min(now - outlet.sent_until, kMostFrames);
      const nlohmann::json params{{"slot", slot},
                                  {"frame", outlet.sent_until},
                                  {"rate", rate},
                                  {"channels", outlet.channels.size()},
                                  {"data", outlet.take(frames)}};
      outlet.sent_until += frames;
      for (const auto& [id, listener] : outlet.listeners) listener->notify("sound", params);
    }
  }
  // While a play writes to a relay, the relay stays.
  std::erase_if(outlets_, [](const auto& entry) {
    return entry.second.listeners.empty() && entry.second.relay.use_count() == 1;
  });
}

/// Tracks overlap during a fade. Mono goes to every channel.
void Relays::Outlet::gather() {
  for (engine::Relay::Stretch stretch{}; relay->stretches.pop(stretch);) {
    const std::int64_t first = stretch.frame - sent_until;
    if (std::ssize(channels) < stretch.channels) channels.resize(stretch.channels, std::vector(channels[0]));
    for (auto& channel : channels) channel.resize(std::max(std::ssize(channel), first + stretch.frames));
    for (int n = 0; n < stretch.channels * stretch.frames; ++n) {
      float sample = 0;
      const std::int64_t at = first + n % stretch.frames;
      if (!relay->samples.pop(sample) || at < 0) continue;
      if (stretch.channels > 1) channels[n / stretch.frames][at] += sample;
      for (std::size_t c = 0; c < channels.size() && stretch.channels == 1; ++c) channels[c][at] += sample;
    }
  }
}

/// Interleaved, in base64.
std::string Relays::Outlet::take(std::size_t frames) {
  namespace base64 = boost::beast::detail::base64;
  std::vector<float> samples(frames * channels.size());
  for (std::size_t c = 0; c < channels.size(); ++c) {
    const std::size_t held = std::min(frames, channels[c].size());
    for (std::size_t i = 0; i < held; ++i) samples[i * channels.size() + c] = channels[c][i];
    channels[c].erase(channels[c].begin(), channels[c].begin() + static_cast<std::ptrdiff_t>(held));
  }
  std::string text(base64::encoded_size(samples.size() * sizeof(float)), '=');
  base64::encode(text.data(), samples.data(), samples.size() * sizeof(float));
  return text;
}

}  // namespace runnel::control
