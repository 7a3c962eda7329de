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
  /// A stream that may read itself is recorded `stepwise`, so that it finds each element before the next.
  Recording(Source played, bool stepwise)
      : source(std::move(played)), end{make<Chunk>(kSmallChunk)}, step(stepwise ? 1 : kMaxBlock) {}

  void record(int count) {
    const Later later(0);
    for (; count > 0 && !source.ended() && !failed(); count -= step, runtime().offset += step)
      record_block(std::min(count, step));
  }

  /// The position that was recorded for this moment of the block, or else the next to come.
  std::int64_t position_now() const {
    const int offset = runtime().offset;
    const Mark* mark = std::ranges::partition_point(
        marks, [&](const Mark& each) { return each.offset + each.count <= offset; });
    return block != runtime().block || mark == marks.end()
               ? end.position
               : mark->position + std::max(0, offset - mark->offset);
  }

  void record_block(int count) {
    if (std::exchange(busy, true)) return fail("this stream needs its own next element in order to make it");
    if (block != runtime().block || marks.size() == kMaxBlock) {
      block = runtime().block;
      block_start = end;
      marks.clear();
    }
    marks.push_back({runtime().offset, count, end.position});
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
  int step;
  bool busy = false;
  bool asked_its_stop = false;  // a stream that reads itself would ask for ever
  // What was recorded when in the latest block, for readers that come to it later in that block.
  struct Mark {
    int offset;
    int count;
    std::int64_t position;
  };
  std::uint64_t block = ~std::uint64_t{0};
  Place block_start;
  Vector<Mark> marks;
};

class Replay final : public Cloning<Replay, Cursor> {
 public:
  /// With no place it is live: it misses whatever others pull in between its own pulls.
  Replay(Ref<Recording> recording, Place place)
      : recording_(std::move(recording)), place_(std::move(place)), live_(!place_.chunk) {}

  int pull(Block& out, int count) override {
    if (live_) join();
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
    // Each reader asks again, which doubles the work at every level of sharing.
    if (!place_.chunk || recording_->asked_its_stop || !spend()) return kNever;
    const Scoped asked(recording_->asked_its_stop, true);
    return recording_->source.stop_position() - static_cast<double>(place_.position);
  }

 private:
  void join() {
    const Place& earliest = recording_->block == runtime().block ? recording_->block_start : recording_->end;
    if (!place_.chunk || place_.position < earliest.position) place_ = earliest;
    walk(static_cast<int>(recording_->position_now() - place_.position),
         [](int /*filled*/, int /*length*/) {});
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
  bool live_;
};

struct Memory final : Object {
  Ref<Recording> recording;
  Place start;  // only for a stream that replays from there
};

template <bool kFromStart>
constexpr Recipe kRecorded{.open = [](Opening& opening) -> Ref<Cursor> {
  if (!opening.stream.memory) {
    Ref<Memory> memory = make<Memory>();
    memory->recording =
        make<Recording>(opening.source(0), (opening[0].traits() & (kLive | kLate)) == (kLive | kLate));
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
                      "readers have passed and none can replay is freed.",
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
