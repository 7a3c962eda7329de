#pragma once

#include "server/engine/cursor.hpp"
#include "server/engine/vector.hpp"

namespace runnel::engine {

/// Makes a mix's voices as their time nears, so that a long score costs only what is sounding.
class Feeder : public Object {
 public:
  /// Adds to the score every voice that begins before the frame `end`. Returns the frame before which it
  /// has nothing more to add: kNever when it is done. The first call may come while the piece is being
  /// prepared, when `runtime().block` is 0 and the engine's clock and tempo are not known yet.
  virtual double feed(Score& score, std::int64_t end) = 0;

  virtual Ref<Feeder> clone() const = 0;
};

/// The voices of a mix that have not begun.
class Score {
 public:
  /// Starts `stream` at `context.start`, or wherever its own `at` moves that to.
  void add(Ref<const Stream> stream, Context context);
  void add(Ref<Feeder> feeder);

  /// Makes the mix last, and not stop, until the exact frame `time`.
  void last_until(double time) { until_ = time > until_ ? time : until_; }

  /// The frame that the block being filled starts at.
  std::int64_t now() const { return now_; }

 protected:
  struct Cue final : Object {
    Cue(Ref<const Stream> voice, Context in, Ref<Feeder> maker, Site at)
        : stream(std::move(voice)), context(std::move(in)), feeder(std::move(maker)), site(at) {}
    Ref<Cue> clone() const { return make<Cue>(*this); }

    Ref<const Stream> stream;
    Context context;
    Owned<Feeder> feeder;  // in place of the stream
    Site site;
  };

  /// Small, because the heap moves it about.
  struct Entry {
    double begin;
    std::uint64_t order;  // among those that begin together, which keeps sums the same from run to run
    Owned<Cue> cue;
  };

  bool is_waiting() const { return !heap_.empty() || !in_order_.empty(); }
  double first_begin() const { return (is_in_order_first() ? in_order_[taken_] : heap_.front()).begin; }
  void insert(Entry entry);
  Entry take_first();
  void drop_waiting();

  /// Feeders that would next be asked on `frame` are asked at once instead.
  void hurry_feeders(std::int64_t frame);

  std::int64_t now_ = 0;
  double until_ = -kNever;

 private:
  static bool is_later(const Entry& a, const Entry& b) {
    return a.begin != b.begin ? a.begin > b.begin : a.order > b.order;
  }
  bool is_in_order_first() const {
    return heap_.empty() || (!in_order_.empty() && is_later(heap_.front(), in_order_[taken_]));
  }

  Vector<Entry> heap_;      // earliest first
  Vector<Entry> in_order_;  // voices that came in order of time, as most do, and so need no sorting
  std::size_t taken_ = 0;   // from the front of those
  std::uint64_t entered_ = 0;
};

}  // namespace runnel::engine
