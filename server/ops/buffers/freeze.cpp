// Sound that is rendered once, ahead, and then only read.
#include <bit>

#include "server/dsp/arrays.hpp"
#include "server/engine/host.hpp"
#include "server/ops/buffers/player.hpp"

namespace runnel::ops {
namespace {

constexpr std::string_view kFamily = "Remembering";

struct Frozen final : Object {
  Frozen(const Sound& kept, double stop_frame) : sound(kept), stop(stop_frame) {}
  const Sound& sound;
  double stop;
};

constexpr Recipe kThawed{.open = [](Opening& opening) -> Ref<Cursor> {
  const auto& frozen = static_cast<const Frozen&>(*opening.stream.memory);
  return make<Player>(Reel(frozen.sound), opening.context, Player::Manner{.stop = frozen.stop});
}};

std::uint64_t key_for(const Value& value, const Context& context) {
  std::uint64_t key = hash_pair(identify(value).content, runtime().media_hash);
  key = hash_pair(key, std::bit_cast<std::uint64_t>(context.rate));
  if ((value.traits() & kChance) != 0) key = hash_pair(key, context.seed);
  // What hears the world is never the same twice.
  return (value.traits() & kLive) != 0 ? hash_pair(key, std::bit_cast<std::uint64_t>(seconds_now())) : key;
}

/// The host keeps only samples, so the logical stop is kept as a second sound: two that add up to it.
std::uint64_t key_of_stop(std::uint64_t key) { return hash_pair(key, 1); }

void keep(std::uint64_t key, const float* samples, int stride, int channels, int frames) {
  if (!failed() && !runtime().host.extend_frozen(key, samples, stride, channels, frames))
    fail("this is too long to freeze (--max-frozen); if it is endless, cut it with `slice` or `take`");
}

/// `block` holds what has been pulled so far.
void keep_samples(std::uint64_t key, Source& source, Block& block) {
  for (auto got = static_cast<int>(source.position()); got > 0; got = source.pull(block, kMaxBlock)) {
    block.to_singles(got);
    for (int c = 0; c < block.channels(); ++c) {
      if (!dsp::all_finite(block.singles(c), got)) fail(kNotFinite);
    }
    keep(key, block.singles(), block.stride(), block.channels(), got);
    runtime().progressed = true;
    spend(kMaxBlock);
  }
  if (!failed()) runtime().host.finish_frozen(key);
}

void keep_stop(std::uint64_t key, Source& source) {
  const double stop = std::min(source.stop_position(), 0x1p60);
  const auto rough = static_cast<float>(stop);
  const std::array<float, 2> halves{rough, static_cast<float>(stop - rough)};
  keep(key_of_stop(key), halves.data(), 2, 1, 2);
  if (!failed()) runtime().host.finish_frozen(key_of_stop(key));
}

Ref<Frozen> find_frozen(std::uint64_t key, std::uint64_t final_key) {
  const Sound* stop = runtime().host.frozen(key_of_stop(final_key));
  const Sound* sound = stop != nullptr ? runtime().host.frozen(key) : nullptr;
  if (sound == nullptr) return nullptr;
  std::array<float, 2> halves{};
  stop->read(0, 0, 2, halves.data(), true);
  return make<Frozen>(*sound, static_cast<double>(halves[0]) + halves[1]);
}

/// Whether a stream that begins so is data, which 32-bit samples would spoil.
bool is_data(const Block& first, const Source& source) {
  const auto got = static_cast<std::size_t>(source.position());
  if (got == 0 || first.format() != Block::Format::kValues)
    return got == 0 || (source.ended() && first.format() != Block::Format::kSingles);
  return std::ranges::any_of(Arguments(first.values(), got), [](const Value& value) {
    return !value.is(Kind::kNumber) && !value.is(Kind::kFrame);
  });
}

Value freeze(const Call& call) {
  const Ref<const Stream> stream = to_stream(call[0]);
  if (!check_finite(*stream)) return {};
  if (!runtime().may_wait || (stream->traits & kTraced) != 0) return builtin("memo", stream);
  const Context context = Context::for_evaluation();
  const std::uint64_t key = key_for(call[0], context);
  const std::uint64_t media = runtime().media_hash;
  std::uint64_t final_key = key;
  Ref<Frozen> frozen = find_frozen(key, final_key);
  if (!frozen) {
    Source source(stream, context);
    Block first(kMaxBlock);
    source.pull(first, kMaxBlock);
    if (is_data(first, source)) return to_stream(to_list(stream, context));
    keep_samples(key, source, first);
    // A file that was first named on the way is not in `key`, so that alone must never find this again.
    if (runtime().media_hash != media) final_key = hash_pair(key, runtime().media_hash);
    keep_stop(final_key, source);
    frozen = find_frozen(key, final_key);
  }
  if (!frozen) return {};
  // The key holds the time of day or a file's identity, so it must not decide any voice's chance.
  const auto as_number = [](std::uint64_t hash) { return static_cast<double>(hash >> 11U); };
  Ref<Applied> thawed = apply_to(call.operation, {as_number(final_key), as_number(identify(call[0]).chance)},
                                 kThawed, Holds::kSound, Ends::kPerhaps);
  thawed->traits = frozen->sound.channels() > 1 ? kWide : 0;
  thawed->memory = std::move(frozen);
  return thawed;
}

const Operation kFreeze(
    kFamily,
    {.signature = "freeze s:stream -> stream",
     .ends = "with s",
     .help = "Renders a finite stream once, before the piece starts, and caches it by content. It keeps its "
             "chance, and no longer follows `stretch` or `transpose`. One that uses local names and is "
             "first reached during live play is remembered as it plays instead, like `memo`.",
     .example = "(cycle (freeze (* (line 0.3 0 0.1) (noise))))",
     .run = freeze,
     .flags = kAhead | kSameChance});

double peak_of(const Value& sound) {
  Source source(sound, Context::for_evaluation());
  float peak = 0;
  while (!source.ended() && spend(kMaxBlock / 16)) {
    Block block(kMaxBlock);
    const int got = source.pull_singles(block, kMaxBlock);
    for (int c = 0; c < block.channels(); ++c) {
      for (const float sample : std::span(block.singles(c), got)) peak = std::max(peak, std::abs(sample));
    }
  }
  return peak;
}

const Operation kNormalize(
    kFamily,
    {.signature = "normalize s:stream {peak:signal=1} -> stream",
     .ends = "with s",
     .help =
         "Freezes a finite sound and scales it so that its largest sample is `peak`. Silence stays silent.",
     .example = "(normalize (slice 0 0.2 (bandpass 800 (noise) {q 30})) {peak 0.3})",
     .run =
         [](const Call& call) {
           const Value frozen = kFreeze(call[0]);
           const double peak = failed() ? 0 : peak_of(frozen);
           return builtin("mul", frozen, builtin("mul", call[1], peak > 0 ? 1 / peak : 0.0));
         },
     .flags = kAhead});

}  // namespace

const Sound* sound_of_frozen(const Value& value) {
  const Applied* applied = applied_of(value);
  if (applied == nullptr || &applied->recipe != &kThawed) return nullptr;
  return &static_cast<const Frozen&>(*applied->memory).sound;
}

}  // namespace runnel::ops
