// Fields that change while their note sounds.
#include "server/ops/scores/sub_events.hpp"

#include "server/ops/event_clock.hpp"
#include "server/ops/segments.hpp"

namespace runnel::ops {
namespace {

class Changing final : public SegmentCursor<Changing> {
 public:
  explicit Changing(Opening& opening)
      : SegmentCursor(opening.context),
        context_(opening.context),
        field_(&opening[0].as<String>()),
        changes_(opening[1].as<Record>(), opening.context),
        glide_frames_(opening.amount(2) * opening.context.rate) {
    const Value* first = opening[1].as<Record>().find(*field_);
    if (first == nullptr) fail("there is no field \"", field_->text, "\" to change");
    if (EventClock clock; !failed() && clock.read(opening[1])) {
      dur_ = clock.dur() * context_.sustain;
      level_ = number_in(*first);
      read_change();
    }
  }

  /// Holds until the next change, and then glides to it for as long as no other is due.
  bool next_segment(Segment& segment, double begin) {
    segment = {level_, level_, due_};
    if (std::exchange(holding_, !holding_)) return !failed();
    const double target = target_;
    read_change();
    segment.end = std::min(begin + glide_frames_, due_);
    level_ = segment.to =
        glide_frames_ > 0 ? std::lerp(level_, target, (segment.end - begin) / glide_frames_) : target;
    return !failed();
  }

 private:
  void read_change() {
    for (due_ = kNever; due_ == kNever && changes_.next();) {
      const Value* value = changes_.fields().find(*field_);
      if (value == nullptr) continue;
      target_ = number_in(*value);
      due_ = context_.after(changes_.at() * dur_) - static_cast<double>(context_.origin);
    }
  }

  double number_in(const Value& value) const {
    if (value.is_numeric()) return value.number();
    fail("expected a number for the field \"", field_->text, "\", but got ", value);
    return 0;
  }

  Context context_;
  Ref<const String> field_;
  SubEvents changes_;
  double glide_frames_;
  double dur_ = 0;
  double level_ = 0;
  double target_ = 0;
  double due_ = kNever;
  bool holding_ = true;
};

const Operation kChanging(
    "Events",
    {.signature = "changing field:string event:record {glide:number=0} -> stream",
     .ends = "never",
     .help =
         "A field of an event as a signal that follows the event's `changes`: records of new values, each "
         "`at` a share of the note from 0 to 1. Each change takes `glide` seconds.",
     .example =
         "(* 0.2 (sine (changing \"freq\" {freq 220 dur 0.1 changes [{at 0.5 freq 330}]} {glide 0.01})))",
     .run = stream_of<Changing, Holds::kSmooth, Ends::kNotAtAll>});

}  // namespace
}  // namespace runnel::ops
