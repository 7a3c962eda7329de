#include "server/engine/standing_voices.hpp"

#include <algorithm>

#include "server/engine/bus.hpp"

namespace runnel::engine {

void StandingVoices::settle() const {
  if (choir_) choir_->settle();
}

void StandingVoices::assemble() {
  settle();
  choir_ = nullptr;
  for (MixedVoice& voice : voices_) voice.source.enlist(choir_, {});
}

void StandingVoices::take_from(Vector<MixedVoice>& voices) {
  const Scoped<Probe*> unwatched(runtime().probe, nullptr);
  if (!choir_) assemble();
  voices.keep_if([&](MixedVoice& voice) {
    if (!voice.source.enlist(choir_, {})) return true;
    voices_.push_back(std::move(voice));
    return false;
  });
}

void StandingVoices::give_back(Vector<MixedVoice>& voices) {
  if (empty()) return;
  settle();
  for (MixedVoice& voice : voices_) voices.push_back(std::move(voice));
  std::ranges::sort(voices, {}, &MixedVoice::number);
  voices_.clear();
  choir_ = nullptr;
}

void StandingVoices::mix(const Send& send, int at, int count) {
  // Enlisting them anew shows each to someone who is looking, and leaves the sum the same to the last bit.
  if (!choir_ || runtime().probe != nullptr) assemble();
  if (choir_ && !failed()) choir_->mix(send, at, count);
}

}  // namespace runnel::engine
