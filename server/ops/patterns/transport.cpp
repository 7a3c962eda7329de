#include "server/ops/patterns/transport.hpp"

#include "server/ops/patterns/values.hpp"

namespace runnel::ops::patterns {
namespace {

const Name kDur("dur");
const Name kCycle("cycle");
const Name kCps("cps");

}  // namespace

Ref<Record> note_of(const Event& event, double cycles_per_second) {
  const Ref<Record> timing = Record::of({{kDur, event.whole.width().number() / cycles_per_second},
                                         {kCycle, event.whole.begin.number()},
                                         {kCps, cycles_per_second}});
  return Record::merged(*as_record(event.value), *timing);
}

void Onsets::move_to(Time time) {
  horizon_ = time;
  found_.clear();
  next_ = 0;
}

void Onsets::search() {
  const Span span{horizon_, (horizon_ + Time(1, kGrid)).lowest()};
  move_to(span.end);
  query_if(*pattern_, span, found_, [](const Event& event) { return event.has_onset(); });
  if (failed()) found_.clear();
  sort_by_time(found_);
}

}  // namespace runnel::ops::patterns
