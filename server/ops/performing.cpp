#include "server/ops/performing.hpp"

#include "server/engine/bus.hpp"
#include "server/engine/fading.hpp"
#include "server/ops/awaited.hpp"
#include "server/ops/behaviours/notes.hpp"
#include "server/ops/event_clock.hpp"
#include "server/ops/patterns/dirt/dirt.hpp"
#include "server/ops/patterns/feeder.hpp"

namespace runnel::ops {

/// The notes of one `perform` that count towards its limit, oldest first.
class Roll final : public Object {
 public:
  /// Shared by a note and the roll, and by any copy of the note.
  struct Seat final : Object {
    std::int64_t given_up = frame_at(kNever);  // the frame at which it ended or was taken
    bool stolen = false;
  };

  explicit Roll(std::int64_t limit) : limit_(static_cast<std::size_t>(limit)) {}

  /// Older notes have been mixed to the end of this block already. So that the block size makes no
  /// difference, one that is stolen always starts to fade kMaxBlock frames later.
  Ref<Seat> take_seat(std::int64_t frame) {
    if (seats_.size() >= limit_ || seats_.size() >= 2 * swept_) {
      // A note that was dropped unfinished never gave its seat up, but no longer holds it either.
      seats_.keep_if([&](const Ref<Seat>& seat) {
        return seat->given_up > frame && (seat->shared() || seat->given_up != frame_at(kNever));
      });
      swept_ = std::max<std::size_t>(seats_.size(), 8);
    }
    if (seats_.size() >= limit_) {
      seats_.front()->stolen = true;
      seats_.front()->given_up = frame;
      std::rotate(seats_.begin(), seats_.begin() + 1, seats_.end());
      seats_.pop_back();
    }
    seats_.push_back(make<Seat>());
    return seats_.back();
  }

 private:
  std::size_t limit_;
  std::size_t swept_ = 8;
  Vector<Ref<Seat>> seats_;
};

namespace {

class Playing final : public Cloning<Playing, Cursor> {
 public:
  Playing(Source sound, Ref<Roll::Seat> seat, const Context& context, Value event, std::uint64_t number)
      : sound_(std::move(sound)),
        seat_(std::move(seat)),
        event_(std::move(event)),
        number_(number),
        seed_(context.seed),
        origin_(context.origin),
        fade_frames_(frame_at(kStealSeconds * context.rate)) {}

  int pull(Block& out, int count) override { return pull_by_mixing(*this, out, count); }

  int mix(const Send& send, int at, int count) override {
    // What a note is made of plays on when the piece is replaced.
    const Scoped released(runtime().released, false);
    const Scoped fading(runtime().fading_in, false);
    const LoggedEvent logged(event_, seed_);
    int got = 0;
    if (seat_->stolen && fade_frames_ > 0) {
      const std::int64_t before = seat_->given_up + kMaxBlock - (origin_ + sound_.position());
      got = sound_.mix(send, at, static_cast<int>(std::clamp<std::int64_t>(before, 0, count)));
      if (before < count) sound_ = fading_out(std::move(sound_), std::exchange(fade_frames_, 0));
    }
    const Later later(got);
    got += sound_.mix(send, at + got, count - got);
    if (failed()) blame_event(event_, number_);
    if (sound_.ended() && !seat_->stolen) seat_->given_up = origin_ + sound_.position();
    return got;
  }

  double stop() const override { return sound_.stop(); }

 private:
  static constexpr double kStealSeconds = 0.01;

  Source sound_;
  Ref<Roll::Seat> seat_;
  Value event_;
  std::uint64_t number_;
  std::uint64_t seed_;
  std::int64_t origin_;
  std::int64_t fade_frames_;
};

/// The instrument is called only when the note's time has come.
class Note final : public Stream {
 public:
  Note(Ref<const Function> instrument, Value event, std::uint64_t number, Ref<Roll> roll)
      : instrument_(std::move(instrument)),
        event_(std::move(event)),
        number_(number),
        roll_(std::move(roll)) {
    traits = kPerforms;
  }

  Ref<Cursor> open(const Context& context) const override {
    const WithChance chance(context.seed);
    const LoggedEvent logged(event_, context.seed);
    logged.begin(context);
    Source sound((*instrument_)(event_), context);
    if (failed()) blame_event(event_, number_);
    return make<Playing>(std::move(sound), roll_->take_seat(context.origin), context, event_, number_);
  }

 private:
  Ref<const Function> instrument_;
  Value event_;
  std::uint64_t number_;
  Ref<Roll> roll_;
};

/// Reads one event ahead, since only an event can say when it is due.
class EventFeeder final : public Cloning<EventFeeder, Feeder> {
 public:
  explicit EventFeeder(Opening& opening) : ensemble_(opening), events_(opening.source(1)) {
    // A written list may be in any order; a stream must be in order of time.
    reads_all_ = opening[1].is(Kind::kList);
    awaits_ = !reads_all_ && (opening[1].traits() & kAwaits) != 0;
  }

  double feed(Score& score, std::int64_t end) override {
    const Context& context = ensemble_.context();
    while (spend()) {
      if (!holds_event_ && !read()) return outcome_ == Outcome::kNotYet ? static_cast<double>(end) : kNever;
      const double start = outcome_ == Outcome::kLive
                               ? std::max(context.start, static_cast<double>(score.now()))
                               : context.after(clock_.start());
      if (frame_at(start) >= end && !reads_all_) return start;
      if (frame_at(start) < score.now() && clock_.number() > 1)
        warn("an event starts before the one before it, and joins late; `sort-by` puts events in order");
      ensemble_.play(score, event_, start, clock_.number());
      holds_event_ = false;
    }
    return kNever;
  }

 private:
  using Outcome = Awaited::Outcome;

  bool next_event() {
    if (!awaits_) return events_.next(event_);
    outcome_ = awaited_.next(events_, event_);
    return outcome_ == Outcome::kOrdinary || outcome_ == Outcome::kLive;
  }

  /// Passes over events that are unfit, each with its fault.
  bool read() {
    while (next_event()) {
      if (clock_.read(event_)) return holds_event_ = true;
      if (!contain_fault() || !spend()) break;
    }
    return false;
  }

  Ensemble ensemble_;
  Source events_;
  EventClock clock_;
  Value event_;
  bool holds_event_ = false;
  bool reads_all_;
  bool awaits_;
  Awaited awaited_;
  Outcome outcome_ = Outcome::kOrdinary;
};

constexpr Recipe kPerformed{.enter = [](Opening& opening, Score& score) {
  Ref<Feeder> feeder = patterns::live_feeder(opening);
  score.add(feeder ? std::move(feeder) : make<EventFeeder>(opening));
}};

Value perform(const Call& call) {
  if ((call[0].traits() & kUsesDesk) != 0) return patterns::perform_at_desk(call);
  const bool endless = call[1].is(Kind::kPattern) || is_endless(call[1]);
  return apply_recipe(call, kPerformed, Holds::kExact, endless ? Ends::kNotAtAll : Ends::kPerhaps);
}

const Operation kPerform("Events",
                         {.signature = "perform instrument:fn events:stream {voices:signal=256} -> stream",
                          .ends = "with its last note",
                          .help = "Plays `(instrument event)` for each event of a stream or pattern, on its "
                                  "exact sample. Past `voices` at once, the oldest fades out.",
                          .example = "(perform (fn (e) (* 0.2 (note (get \"pitch\" e) (get \"dur\" e)))) "
                                     "[{pitch 60 dur 0.25} {pitch 67 dur 0.5}])",
                          .run = perform,
                          .traits = kPerforms | kLate});

}  // namespace

Ensemble::Ensemble(Opening& opening)
    : instrument_(&opening[0].as<Function>()),
      context_(opening.context),
      roll_(make<Roll>(std::max<std::int64_t>(opening.count(2), 1))) {}

Ensemble::Ensemble(const Ensemble& other)
    : instrument_(other.instrument_), context_(other.context_), roll_(make<Roll>(*other.roll_)) {}
Ensemble::~Ensemble() = default;

void Ensemble::play(Score& score, const Value& event, double start, std::uint64_t number) {
  Context context = context_.branch(number);
  context.start = start;
  score.add(make<Note>(instrument_, event, number, roll_), std::move(context));
}

}  // namespace runnel::ops
