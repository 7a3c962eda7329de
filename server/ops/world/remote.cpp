// The sound of another daemon.
#include <cstring>

#include "server/ops/world/listener.hpp"

namespace runnel::ops {
namespace {

Link* link_of(const Call& call) { return reach("remote", call[0], call[1].text()); }

/// The link brings lists of a channel count and a string of interleaved floats. Two sound cards never agree
/// on the rate, so it waits for `buffer` again when it runs dry, and skips when far behind.
class Remote final : public Cloning<Remote, Cursor> {
 public:
  explicit Remote(Opening& opening)
      : listener_(link_of(opening.call)),
        wanted_(frame_at(std::clamp(opening.amount(2), 0.001, 5.0) * opening.context.rate)) {}

  int pull(Block& out, int count) override {
    receive();
    playing_ = playing_ || held_ >= wanted_ + count || ended_;
    if (held_ > 3 * (wanted_ + kMaxBlock)) drop(held_ - wanted_ - count);
    out.write_singles(channels_);
    for (int c = 0; c < channels_; ++c) std::fill_n(out.singles(c), count, 0.0F);
    const int got = playing_ ? static_cast<int>(std::min<std::int64_t>(count, held_)) : 0;
    for (int i = 0; i < got; ++i) play_frame(out, i);
    if (got == count || !playing_) return count;
    playing_ = false;
    return ended_ ? got : count;
  }

 private:
  struct Chunk {
    Value samples;
    int channels = 1;
    std::int64_t frames = 0;
  };

  void receive() {
    constexpr int kMostChunks = 256;
    chunks_.keep_if(
        [this, index = std::size_t{0}](const Chunk& /*chunk*/) mutable { return index++ >= first_; });
    first_ = 0;
    Value heard;
    for (int i = 0; i < kMostChunks && !ended_; ++i) {
      const Feed::Outcome outcome = listener_.poll(heard);
      ended_ = outcome == Feed::Outcome::kEnded;
      if (outcome != Feed::Outcome::kTaken) return;
      const Arguments parts = heard.has_items() ? heard.items() : Arguments();
      if (parts.size() != 2 || !parts[1].is(Kind::kString) || !parts[0].is_numeric()) continue;
      const auto channels = static_cast<int>(std::clamp<double>(parts[0].number(), 1, kMaxChannels));
      const auto frames = static_cast<std::int64_t>(parts[1].text().size() / sizeof(float) / channels);
      if (frames > 0) chunks_.push_back({parts[1], channels, frames});
      held_ += frames;
      channels_ = std::max(channels_, channels);
    }
  }

  void play_frame(Block& out, int index) {
    const Chunk& chunk = chunks_[first_];
    for (int c = 0; c < (chunk.channels == 1 ? channels_ : chunk.channels); ++c) {
      const std::int64_t sample = read_ * chunk.channels + c % chunk.channels;
      std::memcpy(out.singles(c) + index, chunk.samples.text().data() + sample * sizeof(float),
                  sizeof(float));
    }
    drop(1);
  }

  void drop(std::int64_t frames) {
    held_ -= frames;
    for (read_ += frames; first_ < chunks_.size() && read_ >= chunks_[first_].frames;)
      read_ -= chunks_[first_++].frames;
  }

  Listener listener_;
  std::int64_t wanted_;
  Vector<Chunk> chunks_;
  std::size_t first_ = 0;
  std::int64_t read_ = 0;  // of the first chunk
  std::int64_t held_ = 0;
  int channels_ = 1;
  bool playing_ = false;
  bool ended_ = false;
};

const Operation kRemote(
    kWorld,
    {.signature = "remote daemon:any slot:string=\"main\" {buffer:signal=0.1} -> stream",
     .ends = "when the other daemon goes",
     .help = "The sound of a slot of the daemon at \"host:port\", or at a port of this machine, `buffer` "
             "seconds late. It is silent while that slot is.",
     .example = "(lowpass 800 (remote 7780 \"drums\"))",
     .run =
         [](const Call& call) {
           link_of(call);
           return stream_of<Remote, Holds::kSound>(call);
         },
     .traits = kLive | kWide,
     .flags = kAhead | kOpens});

}  // namespace
}  // namespace runnel::ops
