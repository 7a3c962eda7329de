#include "server/engine/stage/monitor.hpp"

#include <algorithm>
#include <cmath>

#include "server/engine/value.hpp"

namespace runnel::engine {
namespace {

std::string_view sound_of(const Record* event) {
  if (event == nullptr) return {};
  for (const Field& field : event->items()) {
    const std::string_view key = field.key->text;
    if ((key == "s" || key == "value") && field.value.is(Kind::kString)) return field.value.text();
  }
  return {};
}

}  // namespace

Monitor::Attending::Attending(Monitor* monitor) {
  note_listener = monitor;
  onlooker = monitor;
}

Monitor::Attending::~Attending() {
  note_listener = nullptr;
  onlooker = nullptr;
}

void Monitor::hear(const PlayedNote& note) {
  (void)notes.push({note.start, note.dur, note.pitch, note.db, Label<32>(sound_of(note.performed.event))});
}

void Monitor::see_control(std::string_view name, double fallback, double least, double most) {
  const std::uint64_t key = Controls::key(name);
  std::uint64_t& seen = seen_controls_[(key >> 1U) % seen_controls_.size()];
  if (seen != key && controls.push({Label<256>(name), fallback, least, most})) seen = key;
}

void Monitor::see_step(Site site, std::uint32_t offset, double start, double seconds) {
  (void)steps.push({site, offset, start, seconds});
}

void Monitor::measure(const Rendered& block) {
  float peak = 0;
  for (int channel = 0; channel < block.channels; ++channel) {
    const float* samples = block.samples + static_cast<std::ptrdiff_t>(channel) * block.stride;
    for (int i = 0; i < block.frames; ++i) peak = std::max(peak, std::abs(samples[i]));
  }
  if (peak > peak_.load(std::memory_order_relaxed)) peak_.store(peak, std::memory_order_relaxed);
}

}  // namespace runnel::engine
