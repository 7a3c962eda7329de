#include "server/ops/kernel/head_start.hpp"

#include <algorithm>
#include <cstring>

#include "server/dsp/crew.hpp"
#include "server/ops/kernel/kernel_voice.hpp"

namespace runnel::ops {

using namespace engine;

namespace {

constexpr int kShortestRunUp = 128;

}  // namespace

HeadStart::HeadStart(const Batch& batch, std::span<const dsp::Voice> voices, int frames, int blocks)
    : compiled_(batch.compiled),
      voices_(voices),
      crew_(*runtime().crew),
      frames_(frames),
      blocks_(blocks),
      run_up_(kShortestRunUp) {
  for (Stretch& stretch : stretches_) {
    stretch.owner = this;
    stretch.first_words.resize(voices.size() * words());
    stretch.words.resize(voices.size() * words());
    stretch.voices.reserve(voices.size());
    for (dsp::Voice voice : voices) {
      voice.words = stretch.words.data() + stretch.voices.size() * words();
      stretch.voices.push_back(voice);
    }
    stretch.troubles.resize(blocks);
    for (int block = 0; block < blocks; ++block) {
      stretch.sums.push_back(Block(frames));
      stretch.sums.back().write_singles(batch.wide ? 2 : 1);
    }
  }
}

HeadStart::~HeadStart() { stop(); }

std::size_t HeadStart::bytes(int frames, int blocks) {
  return kStretches * blocks * 2 * Block(frames).stride() * sizeof(float);
}

bool HeadStart::extend() {
  if (extended_ == (taken_ == 0 ? 0 : (taken_ - 1) / blocks_) + kStretches) return false;
  Stretch& stretch = numbered(extended_);
  stretch.number = extended_++;
  stretch.done = false;
  crew_.start_early(
      [](void* argument, int member) {
        auto& work = *static_cast<Stretch*>(argument);
        work.owner->compute(work, member);
        work.done = true;
      },
      &stretch);
  return true;
}

Block& HeadStart::next() {
  Stretch& stretch = numbered(taken_ / blocks_);
  const std::size_t block = taken_++ % blocks_;
  if (block == 0) {
    crew_.help_until(stretch.done);
    if (stretch.number > 0) make_good(stretch, numbered(stretch.number - 1));
    while (extend()) {  // only now is the stretch before no longer needed
    }
  }
  report(stretch.troubles[block]);
  return stretch.sums[block];
}

void HeadStart::rewind() {
  stop();
  if (taken_ == 0) return;
  Stretch& stretch = numbered((taken_ - 1) / blocks_);
  std::ranges::copy(stretch.first_words, stretch.words.begin());
  run_blocks(stretch, static_cast<int>((taken_ - 1) % blocks_) + 1, 0);
  for (std::size_t i = 0; i < voices_.size(); ++i)
    std::memcpy(voices_[i].words, stretch.voices[i].words, words() * sizeof(float));
}

void HeadStart::stop() {
  stopped_ = true;
  for (const Stretch& stretch : stretches_) crew_.help_until(stretch.done);
  stopped_ = false;
}

void HeadStart::make_good(Stretch& stretch, const Stretch& before) {
  if (std::memcmp(before.words.data(), stretch.first_words.data(), before.words.size() * sizeof(float)) == 0)
    return;
  stop();  // the later ones may have gone on from this one
  if (stretch.run_up > 0) run_up_ = 2 * stretch.run_up;
  std::ranges::copy(before.words, stretch.words.begin());
  run_blocks(stretch, blocks_, 0);
  extended_ = stretch.number + 1;
}

void HeadStart::compute(Stretch& stretch, int member) {
  if (stopped_) return;
  stretch.run_up = 0;
  const Stretch& before = numbered(stretch.number - 1);
  if (stretch.number == 0) {
    copy_voices_to(stretch);
  } else if (before.done || !guess_words(stretch, member)) {
    dsp::Crew::await(before.done);
    std::ranges::copy(before.words, stretch.words.begin());
  }
  run_blocks(stretch, blocks_, member);
}

/// A recurrence waits for each sample, so fewer voices are no quicker and only time can be shared out. Many
/// loops forget: started a little early from any state, they fall in with the true one to the last bit.
/// `make_good` checks that, so a wrong guess costs time and nothing else.
bool HeadStart::guess_words(Stretch& stretch, int member) const {
  const int run_up = run_up_;
  if (run_up > frames_ || voices_[0].end - voices_[0].begin != frames_) return false;
  stretch.run_up = run_up;
  copy_voices_to(stretch);
  for (dsp::Voice& voice : stretch.voices) {
    dsp::skip_oscillators(compiled_->kernel(), voice.words,
                          static_cast<std::int64_t>(stretch.number) * blocks_ * frames_ - run_up);
    voice.end = run_up;
  }
  dsp::Trouble unheard;
  compiled_->run_into(stretch.sums[0], stretch.voices, run_up, member, unheard);
  for (dsp::Voice& voice : stretch.voices) voice.end = frames_;
  return true;
}

void HeadStart::run_blocks(Stretch& stretch, int blocks, int member) const {
  std::ranges::copy(stretch.words, stretch.first_words.begin());
  for (int block = 0; block < blocks && !stopped_ && !crew_.is_leaving(); ++block)
    compiled_->run_into(stretch.sums[block], stretch.voices, frames_, member, stretch.troubles[block] = {});
}

void HeadStart::copy_voices_to(Stretch& stretch) const {
  for (std::size_t i = 0; i < voices_.size(); ++i)
    std::memcpy(stretch.voices[i].words, voices_[i].words, words() * sizeof(float));
}

}  // namespace runnel::ops
