// A stream of events from a record of streams.
#include "server/ops/event_clock.hpp"
#include "server/ops/scores/event_type.hpp"
#include "server/ops/scores/sub_events.hpp"

namespace runnel::ops {
namespace {

bool varies(const Value& value) { return value.is(Kind::kStream) || value.is(Kind::kList); }

const Record& fields_of(const Call& call) { return call[absent(call[1]) ? 0 : 1].as<Record>(); }

class Events final : public Cloning<Events, ElementCursor> {
 public:
  explicit Events(Opening& opening) : fields_(&fields_of(opening.call)), context_(opening.context) {
    if (!absent(opening[1])) type_ = &opening[0].as<EventType>();
    if (type_) type_->look_for_slips(*fields_);
    for (const auto& [key, value] : fields_->items())
      readers_.push_back(varies(value) ? Reader(value, context_.branch(key->hash)) : Reader());
  }

  bool next(Value& out) override {
    Ref<Record> event = Record::with_room(readers_.size());
    for (std::size_t i = 0; i < readers_.size(); ++i) {
      Field field = fields_->items()[i];
      if (varies(field.value) && !readers_[i].next(field.value)) return false;
      event->add(std::move(field));
    }
    ++number_;
    out = event;
    settle_changes(out);
    if (type_ && !failed()) out = type_->complete(out.as<Record>());
    if (failed()) blame_event(event, number_);
    return spend(std::ssize(readers_) / 4);
  }

 private:
  /// Plays a stream of sub-events once, so that all who read them see the same.
  void settle_changes(Value& event) const {
    const Value* changes = event.as<Record>().find(kChangesField);
    if (changes == nullptr || !changes->is(Kind::kStream)) return;
    Vector<Value> settled;
    for (SubEvents each(event.as<Record>(), context_.branch(number_)); each.next();)
      settled.push_back(each.change());
    event = event.as<Record>().with(kChangesField, List::of(settled));
  }

  Ref<const Record> fields_;
  Ref<const EventType> type_;
  Context context_;
  Vector<Reader> readers_;
  std::uint64_t number_ = 0;
};

Value event_stream(const Call& call) {
  const bool is_type =
      call[0].is(Kind::kFunction) && dynamic_cast<const EventType*>(&call[0].as<Function>()) != nullptr;
  if (absent(call[1]) ? !call[0].is(Kind::kRecord) : !is_type) {
    fail("events expected a record of streams, or an `event-type` and then such a record, but got ", call[0]);
    return {};
  }
  const bool endless = std::ranges::all_of(fields_of(call).items(), [](const Field& field) {
    return !varies(field.value) || is_endless(field.value);
  });
  static constexpr Recipe kRecipe{.open = open_as<Events>};
  return apply_recipe(call, kRecipe, Holds::kAnything, endless ? Ends::kNotAtAll : Ends::kPerhaps);
}

const Operation kEvents(
    "Events",
    {.signature = "events type-or-fields:any fields:record? -> stream",
     .ends = "as soon as any of its fields does",
     .help =
         "Records made from a record of streams, one element from each; a field that is not a stream or a "
         "list stays the same. An `event-type` may come first, to add defaults and check each event.",
     .example = "(events {pitch [c4 e4 g4] dur (choose [0.25 0.5]) instrument \"bell\"})",
     .run = event_stream});

}  // namespace
}  // namespace runnel::ops
