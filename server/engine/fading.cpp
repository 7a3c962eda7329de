#include "server/engine/fading.hpp"

#include <algorithm>

namespace runnel::engine {
namespace {

class Fade final : public Cloning<Fade, Cursor> {
 public:
  Fade(Source input, std::int64_t frames, bool rising)
      : input_(std::move(input)), frames_(frames), rising_(rising) {}

  int pull(Block& out, int count) override {
    const auto fading = static_cast<int>(std::min<std::int64_t>(count, frames_ - done_));
    const int got = input_.pull_singles(out, rising_ ? count : fading);
    for (int c = 0; c < out.channels(); ++c) {
      for (int i = 0; i < std::min(got, fading); ++i) {
        const float share = static_cast<float>(done_ + i) / static_cast<float>(frames_);
        out.singles(c)[i] *= rising_ ? share : 1 - share;
      }
    }
    done_ += fading;
    hollow = rising_ && done_ == frames_;
    return got;
  }

  double stop() const override { return input_.stop(); }
  Source* remainder() override { return &input_; }

 private:
  Source input_;
  std::int64_t frames_;
  std::int64_t done_ = 0;
  bool rising_;
};

Source faded(Source input, std::int64_t frames, bool rising) {
  if (input.ended()) return input;
  return std::move(input).through([&](Source inner) { return make<Fade>(std::move(inner), frames, rising); });
}

}  // namespace

Source fading_in(Source input, std::int64_t frames) { return faded(std::move(input), frames, true); }
Source fading_out(Source input, std::int64_t frames) { return faded(std::move(input), frames, false); }

}  // namespace runnel::engine
