#include "server/ops/scores/event_type.hpp"

#include "server/ops/event_clock.hpp"

namespace runnel::ops {
namespace {

const Name kType("type");

constexpr std::array<std::string_view, 9> kKinds{"number",   "boolean", "string",  "list", "record",
                                                 "function", "stream",  "pattern", "any"};

std::string_view kind_of(const Value& value) {
  constexpr std::array kIndices{0, 1, 0, 2, 3, 3, 4, 5, 6, 7};
  return kKinds[kIndices[static_cast<std::size_t>(value.kind())]];
}

bool fits(const Value& value, std::string_view kind) {
  return kind == "any" || kind == kind_of(value) ||
         (kind == "stream" && (value.is_numeric() || value.has_items()));
}

/// One letter added, dropped or changed, or two swapped. Short names are too often that near by design.
bool is_slip(std::string_view a, std::string_view b) {
  if (std::max(a.size(), b.size()) < 4) return false;
  while (!a.empty() && !b.empty() && a.front() == b.front()) {
    a.remove_prefix(1);
    b.remove_prefix(1);
  }
  while (!a.empty() && !b.empty() && a.back() == b.back()) {
    a.remove_suffix(1);
    b.remove_suffix(1);
  }
  return (a.size() < 2 && b.size() < 2) || (a.size() == 2 && b.size() == 2 && a[0] == b[1] && a[1] == b[0]);
}

const Operation kEventType(
    "Events",
    {.signature = "event-type name:string defaults:record {needs:record} -> fn",
     .help = "A function that makes events of a type from records, for `events` or to call. It fills in "
             "defaults, and checks that each field is of its default's kind. `needs` gives fields without a "
             "default, each with the name of its kind or \"any\".",
     .example = "((event-type \"tone\" {dur 1 amp 0.2} {needs {freq \"number\"}}) {freq 330})",
     .run = [](const Call& call) -> Value { return make<EventType>(call); }});

}  // namespace

EventType::EventType(Arguments declaration)
    : name_(declaration[0]),
      defaults_(declaration[1].as<Record>().with(kType, name_)),
      needs_(absent(declaration[2]) ? Ref<const Record>(Record::with_room(0))
                                    : &declaration[2].as<Record>()) {
  traits = defaults_->traits;
  for (const auto& [key, kind] : needs_->items()) {
    if (kind.is(Kind::kString) && std::ranges::count(kKinds, kind.text()) > 0) continue;
    fail("event-type expected the kind of \"", key->text,
         "\" as \"number\", \"boolean\", \"string\", \"list\", ",
         R"("record", "function", "stream", "pattern" or "any", but got )", kind);
  }
}

Value EventType::call(Arguments arguments) const {
  if (arguments.size() != 1 || !arguments[0].is(Kind::kRecord))
    fail("the event type \"", name_.text(), "\" expected one record");
  if (failed()) return {};
  look_for_slips(arguments[0].as<Record>());
  Value event = complete(arguments[0].as<Record>());
  if (failed()) blame_event(arguments[0], 0);
  return failed() ? Value() : event;
}

Identity EventType::identify() const { return combine(defaults_->identify(), needs_->identify()); }

Value EventType::complete(const Record& given) const {
  Ref<Record> event = Record::merged(*defaults_, given)->with(kType, name_);
  for (const auto& [key, kind] : needs_->items()) check(*event, *key, kind.text());
  for (const auto& [key, fallback] : defaults_->items()) {
    if (needs_->find(*key) == nullptr) check(*event, *key, kind_of(fallback));
  }
  return event;
}

void EventType::check(const Record& event, const String& field, std::string_view kind) const {
  const Value* value = event.find(field);
  if (value == nullptr) {
    fail("the type \"", name_.text(), "\" needs the field \"", field.text, "\"");
  } else if (!fits(*value, kind)) {
    fail("the type \"", name_.text(), "\" needs a ", kind, " for the field \"", field.text, "\", but got ",
         *value);
  }
}

void EventType::look_for_slips(const Record& given) const {
  for (const Field& extra : given.items()) {
    if (defaults_->find(*extra.key) != nullptr || needs_->find(*extra.key) != nullptr) continue;
    spend(std::ssize(defaults_->items()) / 4);
    for (const Field& declared : defaults_->items()) {
      if (given.find(*declared.key) != nullptr || !is_slip(extra.key->text, declared.key->text)) continue;
      warn("the event type \"", name_.text(), "\" has no field \"", extra.key->text, "\"; did you mean \"",
           declared.key->text, "\"?");
    }
  }
}

}  // namespace runnel::ops
