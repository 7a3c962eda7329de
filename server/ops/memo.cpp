// One playing of a stream, heard by several readers.
#include "server/ops/support.hpp"

namespace runnel::ops {
namespace {

constexpr std::string_view kFamily = "Remembering";

/// Chunks link forwards only, so one that no reader or stream holds any more is freed.
struct Chunk final : Object {
  explicit Chunk(int capacity) : block(capacity) {}
  Block block;
  int filled = 0;
  Ref<Chunk> next;
};

struct Place {
  Ref<Chunk> chunk;
  int index = 0;
  std::int64_t position = 0;
};

/// The one live cursor, which is pulled only as far as the foremost reader asks.
struct Recording final : Object {
  explicit Recording(Source played) : source(std::move(played)), end{make<Chunk>(kSmallChunk)} {}

  void record(int count) {
    if (std::exchange(busy, true)) return fail("this stream needs its own next element in order to make it");
    if (block != runtime().block) {
      block = runtime().block;
      block_start = end;
      block_offset = runtime().offset;
    }
    Block fresh(count);
    const int got = source.pull(fresh, count);
    if (end.index + got > end.chunk->block.capacity())
      end = {end.chunk->next = make<Chunk>(std::max(got, kSmallChunk)), 0, end.position};
    end.chunk->block.append(end.index, fresh, got);
    end.chunk->filled = end.index += got;
    end.position += got;
    busy = false;
  }

  static constexpr int kSmallChunk = 112;

  Source source;
  Place end;
  bool busy = false;
  // Where it was when it was first pulled in the latest block, for a reader that joins in that block.
  std::uint64_t block = ~std::uint64_t{0};
  Place block_start;
  int block_offset = 0;
};

class Replay final : public Cloning<Replay, Cursor> {
 public:
  /// With no place, it joins wherever the recording is when it is first pulled.
  Replay(Ref<Recording> recording, Place place)
      : recording_(std::move(recording)), place_(std::move(place)) {}

  int pull(Block& out, int count) override {
    if (!place_.chunk) join();
    const auto held =
        static_cast<int>(std::min<std::int64_t>(recording_->end.position - place_.position, count));
    if (held < count) {
      const Later later(held);
      recording_->record(count - held);
    }
    return walk(count, [&](int filled, int length) {
      Block part(length);
      part.copy(place_.chunk->block, place_.index, length);
      out.append(filled, part, length);
    });
  }

  double stop() const override {
    return place_.chunk ? recording_->source.stop_position() - static_cast<double>(place_.position) : kNever;
  }

 private:
  void join() {
    const bool pulled_in_this_block = recording_->block == runtime().block;
    place_ = pulled_in_this_block ? recording_->block_start : recording_->end;
    if (pulled_in_this_block)
      walk(runtime().offset - recording_->block_offset, [](int /*filled*/, int /*length*/) {});
  }

  template <class Visit>
  int walk(int count, Visit visit) {
    int filled = 0;
    while (filled < count && place_.position < recording_->end.position) {
      if (place_.index == place_.chunk->filled) place_ = {place_.chunk->next, 0, place_.position};
      const int length = std::min(count - filled, place_.chunk->filled - place_.index);
      visit(filled, length);
      filled += length;
      place_.index += length;
      place_.position += length;
    }
    return filled;
  }

  Ref<Recording> recording_;
  Place place_;
};

struct Memory final : Object {
  Ref<Recording> recording;
  Place start;  // only for a stream that replays from there
};

template <bool kFromStart>
constexpr Recipe kRecorded{.open = [](Opening& opening) -> Ref<Cursor> {
  if (!opening.stream.memory) {
    Ref<Memory> memory = make<Memory>();
    memory->recording = make<Recording>(opening.source(0));
    if (kFromStart) memory->start = memory->recording->end;
    opening.stream.memory = memory;
  }
  const auto& memory = static_cast<const Memory&>(*opening.stream.memory);
  return make<Replay>(memory.recording, memory.start);
}};

const Operation kMemo(
    kFamily, {.signature = "memo s:stream -> stream",
              .ends = "with s",
              .help = "Plays s once, and gives every reader the same elements from the start. What all "
                      "readers have passed and none can replay is freed; a `def` can always replay.",
              .example = "(let ((r (memo (rand 0 1)))) (zip r r))",
              .run = stream_by<kRecorded<true>, Holds::kSubjects, Ends::kWithInputs>});

const Operation kShare(
    kFamily,
    {.signature = "share s:stream -> stream",
     .ends = "with s",
     .help = "One live playing of s for several readers; a reader that starts later joins it where it is.",
     .example = "(let ((s (share (count)))) (seq (take 2 s) (take 2 s)))",
     .run = stream_by<kRecorded<false>, Holds::kSubjects, Ends::kWithInputs>,
     .traits = kLive});

}  // namespace
}  // namespace runnel::ops
