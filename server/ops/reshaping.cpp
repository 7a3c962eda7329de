// Streams that put the elements of others in another order or grouping.
#include "server/ops/support.hpp"

namespace runnel::ops {
namespace {

constexpr std::string_view kFamily = "Reshaping streams";

class Interleave final : public Cloning<Interleave, ElementCursor> {
 public:
  explicit Interleave(Opening& opening) {
    for (std::size_t i = 0; i < opening.size(); ++i) inputs_.push_back(opening.reader(i));
  }
  bool next(Value& out) override { return inputs_[turn_++ % inputs_.size()].next(out); }

 private:
  Vector<Reader> inputs_;
  std::size_t turn_ = 0;
};

const Operation kInterleave(kFamily, {.signature = "interleave s:stream others:stream... -> stream",
                                      .ends = "when the stream whose turn it is has ended",
                                      .help = "One element from each stream in turn.",
                                      .example = "(interleave (count) (const \"x\"))",
                                      .run = stream_of<Interleave, Holds::kAllOf, Ends::kWithInputs>,
                                      .flags = kGathers});

std::int64_t to_index(double number) { return to_count(std::floor(number), "the index of nth"); }

void fail_past_end(std::int64_t index, std::int64_t size) {
  fail("nth was asked for element ", index, ", but there are only ", size);
}

/// Keeps what it has read, so every index means the same element throughout a play.
class Indexed final : public Cloning<Indexed, ElementCursor> {
 public:
  explicit Indexed(Opening& opening)
      : indices_(opening.reader(0)), list_(opening[1].has_items() ? opening[1] : Value()) {
    if (!list_.has_items()) input_ = opening.source(1);
  }

  bool next(Value& out) override {
    double number = 0;
    if (!indices_.next(number)) return false;
    const auto index = static_cast<std::size_t>(to_index(number));
    while (seen_.size() <= index && spend() && input_.next(out)) seen_.push_back(out);
    const Arguments items = list_.has_items() ? list_.items() : Arguments(seen_);
    if (index >= items.size())
      fail_past_end(static_cast<std::int64_t>(index), static_cast<std::int64_t>(items.size()));
    if (!failed()) out = items[index];
    return !failed();
  }

 private:
  Reader indices_;
  Value list_;
  Source input_;
  Vector<Value> seen_;
};

const Operation kNth(kFamily,
                     {.signature = "nth index:signal s:stream -> any",
                      .ends = "with the indices",
                      .help = "The element at an index, from 0. With a stream of indices it gives a stream.",
                      .example = "(nth [3 0 3 1] (* (count) 10))",
                      .run = [](const Call& call) {
                        if (!call[0].is_numeric())
                          return stream_of<Indexed, Holds::kSubjects, Ends::kPerhaps>(call);
                        const std::int64_t index = to_index(call[0].number());
                        if (call[1].has_items() && index < std::ssize(call[1].items()))
                          return call[1].items()[index];
                        Source input(call[1].is(Kind::kFrame) ? List::of(call[1].items()) : call[1],
                                     Context::for_evaluation());
                        Value element;
                        if (input.skip(index) < index || !input.next(element))
                          fail_past_end(index, input.position());
                        return element;
                      }});

class Group final : public Cloning<Group, ElementCursor> {
 public:
  explicit Group(Opening& opening) : sizes_(opening.reader(0)), input_(opening.reader(1)) {}

  bool next(Value& out) override {
    double size = 0;
    if (!sizes_.next(size)) return false;
    const auto wanted = static_cast<std::size_t>(to_count(size, "the size of a group"));
    Vector<Value> items;
    while (items.size() < wanted && spend() && input_.next(out)) items.push_back(out);
    out = List::of(items);
    return !items.empty() || wanted == 0;
  }

 private:
  Reader sizes_;
  Reader input_;
};

const Operation kGroup(kFamily, {.signature = "group n:signal s:stream -> stream",
                                 .ends = "with s; the last list may be short",
                                 .help = "Lists of n elements each.",
                                 .example = "(group 2 [1 2 3 4 5])",
                                 .run = stream_of<Group, Holds::kAnything, Ends::kWithInputs>});

class Flatten final : public Cloning<Flatten, ElementCursor> {
 public:
  explicit Flatten(Opening& opening) : context_(opening.context) { open_.push_back(opening.source(0)); }

  bool next(Value& out) override {
    while (!open_.empty() && spend()) {
      if (!open_.back().next(out)) {
        open_.pop_back();
      } else if (out.is(Kind::kList) || out.is(Kind::kStream)) {
        open_.push_back(Source(out, context_.branch(++opened_)));
      } else {
        return true;
      }
    }
    return false;
  }

 private:
  Vector<Source> open_;
  Context context_;
  std::uint64_t opened_ = 0;
};

const Operation kFlatten(
    kFamily, {.signature = "flatten s:stream -> stream",
              .ends = "with s",
              .help = "The elements of lists and streams, however deeply they are nested, in one stream.",
              .example = "(flatten [1 [2 [3]] (take 2 (count))])",
              .run = stream_of<Flatten, Holds::kAnything, Ends::kWithInputs>,
              .traits = kLate});

/// A whole stream, in blocks of kMaxBlock but for the last.
struct Tape final : Object {
  Tape(Source input, const Context& made_in) : context(made_in) {
    while (!input.ended() && spend(kMaxBlock / 16)) {
      blocks.push_back(Block(kMaxBlock));
      length += input.pull(blocks.back(), kMaxBlock);
    }
  }

  bool suits(const Context& other) const {
    return context.stretch == other.stretch && context.sustain == other.sustain &&
           context.transpose == other.transpose && context.loud == other.loud && context.rate == other.rate &&
           !context.ambience && !other.ambience;
  }

  Context context;
  Vector<Block> blocks;
  std::int64_t length = 0;
};

class Reversed final : public Cloning<Reversed, Cursor> {
 public:
  explicit Reversed(Opening& opening) {
    // What would come out the same on each play is recorded only once.
    tape_ = static_cast<const Tape*>(opening.stream.memory.get());
    if (!tape_ || !tape_->suits(opening.context)) tape_ = make<Tape>(opening.source(0), opening.context);
    if ((opening.stream.traits & (kChance | kLive)) == 0 && !failed()) opening.stream.memory = tape_;
    left_ = tape_->length;
  }

  int pull(Block& out, int count) override {
    int filled = 0;
    while (filled < count && left_ > 0) {
      const auto end = static_cast<int>((left_ - 1) % kMaxBlock + 1);
      const int length = std::min(count - filled, end);
      Block part(length);
      part.copy(tape_->blocks[(left_ - 1) / kMaxBlock], end - length, length);
      turn_round(part, length);
      out.append(filled, part, length);
      filled += length;
      left_ -= length;
    }
    return filled;
  }

 private:
  static void turn_round(Block& block, int length) {
    if (block.format() == Block::Format::kValues) std::reverse(block.values(), block.values() + length);
    if (block.format() == Block::Format::kDoubles) std::reverse(block.doubles(), block.doubles() + length);
    for (int c = 0; c < block.channels() && block.format() == Block::Format::kSingles; ++c)
      std::reverse(block.singles(c), block.singles(c) + length);
  }

  Ref<const Tape> tape_;
  std::int64_t left_ = 0;
};

Value reversed_text(std::string_view text) {
  Vector<char> turned(text.size());
  for (char* end = turned.end(); !text.empty();) {
    const std::size_t size = character_size(text);
    std::copy_n(text.data(), size, end -= size);
    text.remove_prefix(size);
  }
  return String::copy_of({turned.data(), turned.size()});
}

const Operation kReverse(
    kFamily,
    {.signature = "reverse s:any -> any",
     .ends = "with s",
     .help = "A finite stream, a list or a string, backwards. A long stream is worked out ahead.",
     .example = "(reverse (take 5 (count)))",
     .run = [](const Call& call) -> Value {
       if (call[0].is(Kind::kString)) return reversed_text(call[0].text());
       if (call[0].has_items()) {
         Ref<List> list = List::of(call[0].items());
         std::ranges::reverse(list->items());
         return {call[0].kind(), list};
       }
       if (to_stream(call[0])->endless)
         fail("reverse expected a finite stream, but got an endless one: cut it with `take` or `slice`");
       return stream_of<Reversed, Holds::kSubjects>(call);
     },
     .traits = kSlow,
     .flags = kSameChance});

}  // namespace
}  // namespace runnel::ops
