#pragma once

#include <atomic>

#include "server/engine/block.hpp"
#include "server/ops/kernel/backlog.hpp"

namespace runnel::ops {

/// Runs a group of standing voices ahead of the render, on the crew, on the bet that each block will be
/// asked for as the last was. It works on copies, so the voices' own state is stale until `rewind`.
class HeadStart final : public engine::Object {
 public:
  /// The voices must stay where they are. The crew takes `blocks` blocks of `frames` frames at a time.
  HeadStart(const Batch& batch, std::span<const dsp::Voice> voices, int frames, int blocks);
  HeadStart(const HeadStart&) = delete;
  ~HeadStart() override;

  /// About how much of the heap one takes.
  static std::size_t bytes(int frames, int blocks);

  /// Hands the crew one more stretch; false if it has all that there is room for.
  bool extend();

  /// The sum of the next block, valid until the next call.
  engine::Block& next();

  /// Gives the voices the state that the last `next` left them in. This is then of no more use.
  void rewind();

 private:
  static constexpr std::size_t kStretches = 8;

  /// Some blocks in a row. From `extend` until it is `done`, it belongs to the crew.
  struct Stretch {
    HeadStart* owner = nullptr;
    std::uint64_t number = 0;
    int run_up = 0;                     // if its first words are a guess
    engine::Vector<float> first_words;  // of every voice, before the stretch
    engine::Vector<float> words;        // and after it
    engine::Vector<dsp::Voice> voices;
    engine::Vector<engine::Block> sums;
    engine::Vector<dsp::Trouble> troubles;
    std::atomic<bool> done = true;
  };

  Stretch& numbered(std::uint64_t number) { return stretches_[number % kStretches]; }
  std::size_t words() const { return compiled_->kernel().words; }
  void stop();
  void make_good(Stretch& stretch, const Stretch& before);

  // On the crew.
  void compute(Stretch& stretch, int member);
  bool guess_words(Stretch& stretch, int member) const;
  void run_blocks(Stretch& stretch, int blocks, int member) const;
  void copy_voices_to(Stretch& stretch) const;

  engine::Ref<const CompiledKernel> compiled_;
  std::span<const dsp::Voice> voices_;
  dsp::Crew& crew_;
  int frames_;
  int blocks_;
  std::array<Stretch, kStretches> stretches_;
  std::atomic<bool> stopped_ = false;
  std::atomic<int> run_up_;  // frames in which a guess is to be forgotten

  // Only the thread that renders uses these.
  std::uint64_t extended_ = 0;
  std::uint64_t taken_ = 0;  // blocks
};

}  // namespace runnel::ops
