#include "server/engine/bus.hpp"

#include <algorithm>

#include "server/dsp/arrays.hpp"
#include "server/engine/cursor.hpp"

namespace runnel::engine {

float* Bus::mono() {
  if (mono_.is_constant()) dsp::fill(mono_.write_singles(), 0, frames_);
  return mono_.singles();
}

double* Bus::exact() {
  if (exact_.is_constant()) std::fill_n(exact_.write_doubles(), frames_, 0.0);
  return exact_.doubles();
}

void Bus::widen(int channels) { wide_.widen(channels, frames_); }

void Bus::absorb(Bus& other) {
  for (Block* sum : {&other.mono_, &other.wide_, &other.exact_}) Send{this}.add(*sum, 0, frames_);
}

void Bus::finish(Block& out) {
  if (backlog) backlog->finish(*this);
  backlog = nullptr;
  Block* sum = &mono_;
  if (!wide_.is_constant()) {
    sum = &wide_;
    for (Block* narrow : {&mono_, &exact_}) {
      if (narrow->is_constant()) continue;
      narrow->to_singles(frames_);
      for (int c = 0; c < wide_.channels(); ++c) dsp::add_scaled(channel(c), narrow->singles(), 1, frames_);
    }
  } else if (!exact_.is_constant()) {
    sum = &exact_;
    if (!mono_.is_constant()) {
      mono_.to_doubles(frames_);
      dsp::add_scaled(exact(), mono_.doubles(), 1, frames_);
    }
  }
  if (out.capacity() == frames_) {
    out.swap(*sum);
  } else {
    out.copy(*sum, 0, frames_);
  }
}

void Send::add(Block& block, int at, int count) const {
  block.to_numbers(count);
  if (count == 0 || (block.is_constant() && block.constant() == 0)) return;
  const auto single_gain = static_cast<float>(gain);
  if (panned || block.channels() > 1) {
    const int channels = std::max(block.channels(), 2);
    block.to_singles(count);
    bus->widen(channels);
    for (int c = 0; c < channels; ++c) {
      const float side = c == 0 ? left : c == 1 ? right : 1;
      dsp::add_scaled(bus->channel(c) + at, block.singles(c), single_gain * side, count);
    }
  } else if (block.format() == Block::Format::kSingles) {
    dsp::add_scaled(bus->mono() + at, block.singles(), single_gain, count);
  } else {
    block.to_doubles(count);
    dsp::add_scaled(bus->exact() + at, block.doubles(), gain, count);
  }
}

int pull_by_mixing(Cursor& cursor, Block& out, int count) {
  Bus bus(count);
  const int got = cursor.mix(Send{&bus}, 0, count);
  bus.finish(out);
  return got;
}

}  // namespace runnel::engine
