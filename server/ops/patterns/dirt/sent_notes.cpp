// The events that arrive as /dirt/play.
#include "server/engine/host.hpp"
#include "server/engine/sent_note.hpp"
#include "server/engine/tape.hpp"
#include "server/ops/patterns/feeder.hpp"
#include "server/ops/performing.hpp"

namespace runnel::ops::patterns {
namespace {

Value event_of(const SentNote& note) {
  Ref<Record> event = Record::with_room(note.count);
  for (const SentNote::Control& control : std::span(note.controls).first(note.count)) {
    event->add({String::copy_of(note.text(control.name)),
                control.word.length > 0 ? Value(String::copy_of(note.text(control.word))) : control.number});
  }
  return event;
}

/// The queue has one reader, which is the audio thread.
bool take_note(SentNote& note) {
  SentNotes* notes = runtime().may_wait ? nullptr : runtime().host.sent_notes();
  const bool may_take = engine::current_tape == nullptr || engine::current_tape->welcomes(sizeof(note));
  const bool taken = may_take && notes != nullptr && notes->pop(note);
  if (engine::current_tape == nullptr) return taken;
  // A journal may be damaged.
  const auto fits = [&](SentNote::Word word) {
    return word.first + word.length <= std::ssize(note.characters);
  };
  return engine::current_tape->share(taken, note) && note.count <= note.controls.size() &&
         std::ranges::all_of(std::span(note.controls).first(note.count),
                             [&](const auto& control) { return fits(control.name) && fits(control.word); });
}

class SentFeeder final : public Cloning<SentFeeder, Feeder> {
 public:
  explicit SentFeeder(Opening& opening) : ensemble_(opening) {}

  double feed(Score& score, std::int64_t end) override {
    constexpr int kMostInABlock = 64;
    SentNote note;
    for (int taken = 0; taken < kMostInABlock && take_note(note); ++taken) {
      const std::int64_t start = note.frame - runtime().first_frame;
      const bool is_stale = static_cast<double>(score.now() - start) > ensemble_.context().rate;
      if (!is_stale)
        ensemble_.play(score, event_of(note), static_cast<double>(std::max(start, score.now())), ++played_);
    }
    return static_cast<double>(end);
  }

 private:
  Ensemble ensemble_;
  std::uint64_t played_ = 0;
};

constexpr Recipe kOnlyPerformed{.open = [](Opening& /*opening*/) {
  fail("dirt-events can only be given straight to `perform`");
  return ended_cursor();
}};

const Operation kDirtEvents(
    "Patterns", {.signature = "dirt-events -> stream",
                 .ends = "never",
                 .help = "For `perform`: the events that Tidal or Strudel send to `runneld --dirt`.",
                 .example = "(perform dirt (dirt-events))",
                 .run = stream_by<kOnlyPerformed, Holds::kAnything, Ends::kNotAtAll>,
                 .traits = kLive});

}  // namespace

Ref<Feeder> live_feeder(Opening& opening) {
  if (opening[1].is(Kind::kPattern)) return pattern_feeder(opening);
  const Applied* events = applied_of(opening[1]);
  if (events == nullptr || &events->operation != &kDirtEvents) return nullptr;
  return make<SentFeeder>(opening);
}

}  // namespace runnel::ops::patterns
