#pragma once

#include <cstdint>

#include "server/engine/block.hpp"
#include "server/engine/stream.hpp"

namespace runnel::engine {

class Choir;
class Source;
struct Send;

/// A stream as it plays. Operations reach their inputs through `Source`, which keeps count for them.
class Cursor : public Object {
 public:
  /// Fills `out` with up to `count` elements, at least one being asked for. Fewer means it has ended.
  virtual int pull(Block& out, int count) = 0;

  /// One element; false when it has ended.
  virtual bool next(Value& out);

  /// As `pull`, but adds to a bus from its frame `at` on. Voices that do so directly can run side by side.
  virtual int mix(const Send& send, int at, int count);

  /// Offers to be played by `choir` from now on, at the gain and position of `placing`. Only a cursor that
  /// never ends and reads no other stream can; the first to do so makes the choir.
  virtual bool enlist(Ref<Choir>& /*choir*/, const Send& /*placing*/) { return false; }

  /// Passes over up to `count` elements and says how many there were.
  virtual std::int64_t skip(std::int64_t count);

  /// Frames from here to the logical stop, which may lie behind. kNever when it is at the end or not known
  /// yet; it is always known once it has been passed.
  virtual double stop() const { return kNever; }

  /// What `bind` gets once it has ended.
  virtual Value result() const { return empty_stream(); }

  /// Tells someone who is inspecting it what it is doing.
  virtual void describe(Probe& /*probe*/) const {}

  /// A copy that goes on from the same place.
  virtual Ref<Cursor> clone() const = 0;

  /// Asked once `hollow` is set: the one input that is all there is left of it.
  virtual Source* remainder() { return nullptr; }

  bool hollow = false;
};

/// A cursor that makes its elements one at a time.
class ElementCursor : public Cursor {
 public:
  int pull(Block& out, int count) override;
  bool next(Value& out) override = 0;
};

Ref<Cursor> ended_cursor();

/// A playing input. Copying it copies the cursor.
class Source {
 public:
  /// One that has ended.
  Source() = default;
  Source(Ref<const Stream> stream, Context context);
  Source(const Value& value, const Context& context) : Source(to_stream(value), context) {}
  Source(Ref<Cursor> cursor, Site site) : cursor_(std::move(cursor)), site_(site), ended_(false) {}

  /// For a whole piece, which draws the chance that it would draw as a voice of a mix.
  static Source alone(Ref<const Stream> stream, const Context& context);

  int pull(Block& out, int count);
  bool next(Value& out);
  int mix(const Send& send, int at, int count);
  std::int64_t skip(std::int64_t count);
  bool enlist(Ref<Choir>& choir, const Send& placing);

  /// As `pull`, converted. A fault about the elements names the input's place.
  int pull_singles(Block& out, int count);
  int pull_doubles(Block& out, int count);
  int pull_numbers(Block& out, int count);

  bool ended() const { return ended_; }
  bool performs() const { return performs_; }
  Site site() const { return site_; }
  std::int64_t position() const { return position_; }

  /// Frames from here to the logical stop; kNever only while that is still ahead.
  double stop() const;

  /// The same, counted from the start, for a reader that may have pulled more than it used.
  double stop_position() const { return static_cast<double>(position_) + stop(); }

  Value result() const { return cursor_ ? cursor_->result() : Value(empty_stream()); }

  /// What has not been pulled yet, as a stream that can be replayed.
  Ref<const Stream> rest(Element element, Traits traits) const;

  /// The same input at the same position, played through the cursor that `wrap` makes of it.
  template <class Wrap>
  Source through(Wrap wrap) && {
    Source outer(Ref<Cursor>(), site_);
    outer.position_ = position_;
    outer.fraction_ = fraction_;
    outer.performs_ = performs_;
    outer.cursor_ = wrap(std::move(*this));
    return outer;
  }

 private:
  template <class Count, class Read>
  Count advance(Count count, Read read);
  template <class Read>
  auto probed(Read read);

  Owned<Cursor> cursor_;
  std::int64_t position_ = 0;
  double fraction_ = 0;  // of a frame, by which the exact start differs from the origin
  Site site_ = 0;
  bool ended_ = true;
  bool performs_ = false;  // its stream has kPerforms
};

}  // namespace runnel::engine
