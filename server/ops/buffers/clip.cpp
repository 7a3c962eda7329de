#include "server/ops/buffers/clip.hpp"

#include "server/ops/behaviours/notes.hpp"
#include "server/ops/effects/effect.hpp"
#include "server/ops/kernel/prepared_tables.hpp"

namespace runnel::ops {
namespace {

/// The clips that were used last, the latest at the back.
class Shelf final : public Object {
 public:
  static Shelf& current() {
    Ref<Object>& kept = prepared_tables();
    if (!kept) kept = make<Shelf>();
    return static_cast<Shelf&>(*kept);
  }

  Ref<const Clip> find(std::uint64_t key) {
    auto* found = std::ranges::find(clips_, key, &Clip::content_hash);
    if (found == clips_.end()) return nullptr;
    std::rotate(found, found + 1, clips_.end());
    return clips_.back();
  }

  void keep(Ref<const Clip> clip) {
    samples_ += samples_in(*clip);
    clips_.push_back(std::move(clip));
    while (clips_.size() > kMostClips || (samples_ > kMostSamples && clips_.size() > 1)) {
      samples_ -= samples_in(*clips_.front());
      std::rotate(clips_.begin(), clips_.begin() + 1, clips_.end());
      clips_.pop_back();
    }
  }

 private:
  static constexpr std::size_t kMostClips = 64;
  static constexpr std::int64_t kMostSamples = 4'000'000;

  static std::int64_t samples_in(const Clip& clip) { return clip.frames() * clip.channels(); }

  Vector<Ref<const Clip>> clips_;
  std::int64_t samples_ = 0;
};

}  // namespace

Clip::Clip(const Value& value, const Context& context, std::uint64_t key) : origin_(value), key_(key) {
  const Ref<const Stream> stream = to_stream(value);
  Source source = check_finite(*stream) ? Source(stream, context) : Source();
  while (!source.ended() && spend(kMaxBlock / 16)) {
    Block block(kMaxBlock);
    const int got = source.pull_numbers(block, kMaxBlock);
    block.widen(channels(), got);
    widen_states(channels_, block.channels());
    const std::int64_t held = frames();
    for (int c = 0; c < channels(); ++c) {
      channels_[c].resize(held + got);
      std::copy_n(block.singles(c), got, channels_[c].begin() + held);
    }
  }
}

bool Clip::read(int index, std::int64_t from, int count, float* out, bool /*may_wait*/) const {
  std::copy_n(resident(index) + from, count, out);
  return true;
}

bool check_finite(const Stream& stream) {
  if (stream.endless)
    fail("expected a finite stream, but this one is endless: cut it with `slice` or `take`");
  return !failed();
}

Ref<const Clip> clip_of(const Value& value, const Context& context) {
  const Unlogged unlogged;
  const bool repeatable = (value.traits() & (kChance | kLive | kTraced)) == 0;
  const std::uint64_t key = repeatable ? identify(value).content : 0;
  if (Ref<const Clip> known = repeatable ? Shelf::current().find(key) : nullptr) return known;
  // Stored sound is made at the engine's rate, and untouched by the stretch or transposition it is used
  // under.
  Context plain;
  plain.rate = runtime().settings.rate;
  plain.seed = context.seed;
  Ref<const Clip> clip = make<Clip>(value, plain, key);
  if (repeatable && !failed()) Shelf::current().keep(clip);
  return clip;
}

Ref<const Clip> table_of(const Value& value, const Context& context) {
  Ref<const Clip> clip = clip_of(value, context);
  if (clip->frames() == 0) fail("a table needs at least one number, but this is empty");
  if (clip->channels() > 1)
    fail("a table has one channel, but this has ", clip->channels(), "; `mono` mixes them down");
  return clip;
}

}  // namespace runnel::ops
