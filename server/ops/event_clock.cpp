#include "server/ops/event_clock.hpp"

namespace runnel::ops {
namespace {

const Name kStart("start");
const Name kWait("wait");
const Name kDur("dur");

/// A glimpse that plays no streams.
void sketch(Writer& out, const Value& event) {
  if (!event.is(Kind::kRecord)) return;
  const char* separator = " {";
  for (const Field& field : event.as<Record>().items()) {
    out << std::exchange(separator, " ") << field.key->text << " ";
    if (field.value.is_numeric()) {
      out << field.value.number();
    } else if (field.value.is(Kind::kString)) {
      out << "\"" << field.value.text() << "\"";
    } else {
      out << "(" << field.value << ")";
    }
  }
  out << (event.as<Record>().items().empty() ? " {}" : "}");
}

}  // namespace

double EventClock::field(const Value& event, const String& name, double fallback) const {
  const Value* value = event.as<Record>().find(name);
  if (value == nullptr) return fallback;
  if (value->is_numeric() && std::isfinite(value->number()) && (value->number() >= 0 || name == kStart))
    return value->number();
  fail("expected a number of seconds for the field \"", name.text, "\", but got ", *value);
  return fallback;
}

bool EventClock::read(const Value& event) {
  ++number_;
  if (!event.is(Kind::kRecord)) {
    fail("expected a record, but got ", event);
  } else {
    start_ = field(event, kStart, start_ + field(event, kWait, dur_));
    dur_ = field(event, kDur, 1);
  }
  if (failed()) blame_event(event, number_);
  return !failed();
}

void blame_event(const Value& event, std::uint64_t number) {
  if (runtime().fault != Fault::kVoice) return;
  std::array<char, 160> memory{};
  FixedWriter glimpse(memory);
  sketch(glimpse, event);
  const Notice cause = runtime().cause;
  const AtSite at_site(cause.site);
  const char* colon = glimpse.full() ? "...}: " : ": ";
  runtime().cause = number == 0
                        ? make_notice(cause.kind, "event", glimpse.text(), colon, cause.text())
                        : make_notice(cause.kind, "event ", number, glimpse.text(), colon, cause.text());
}

}  // namespace runnel::ops
