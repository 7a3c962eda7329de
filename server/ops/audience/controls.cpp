// What the phones show.
#include "server/engine/json_writer.hpp"
#include "server/ops/audience/support.hpp"

namespace runnel::ops::audience {
namespace {

using ControlKind = Room::Control::Kind;

const Name kType("type");
const Name kName("name");
const Name kY("y");
const Name kLabels("labels");
const Name kMin("min");
const Name kMax("max");
const Name kYMin("y-min");
const Name kYMax("y-max");
const Name kDefault("default");
const Name kSlider("slider");

constexpr std::size_t kLongestName = 64;
constexpr std::size_t kMostLabels = 32;
constexpr std::string_view kPrefix = "phone-";

bool write(const Value& record, Room::ControlText& text) {
  FixedWriter json(text.characters);
  write_json(json, record, kMostLabels);
  text.length = json.text().size();
  return !json.full() && !failed();
}

/// A control's record, read with every field checked: a piece may have made or changed it by hand.
class Declared {
 public:
  explicit Declared(const Value& value) : value_(value) {}

  /// Visits the control, and then its second axis if it has one.
  template <class Visit>
  void for_each_input(Visit visit) const {
    const std::string_view type = text(kType);
    const bool has_axes = type == "pad" || type == "tilt";
    Room::Control control{
        .kind = ControlKind::kMoved, .key = Room::key(text(kName)), .owner = this_playing()};
    if (type == "choice" || type == "buttons") {
      control.kind = type == "choice" ? ControlKind::kVoted : ControlKind::kTapped;
      control.most = count_labels() - 1;
    } else if (has_axes || type == "slider") {
      read_range(kMin, kMax, control);
    } else if (type == "text") {
      control.kind = ControlKind::kTyped;
    } else {
      fail("there is no control of the type \"", type, "\"");
    }
    if (!write(value_, control.json))
      fail("this control is too long: as JSON it may take ", Room::ControlText::kCapacity, " bytes");
    if (!failed()) visit(control);
    if (!has_axes) return;
    control.key = Room::key(text(kY));
    control.json.length = 0;
    read_range(kYMin, kYMax, control);
    if (!failed()) visit(control);
  }

 private:
  const Value* find(const Name& name) const {
    const Value* found = value_.is(Kind::kRecord) ? value_.as<Record>().find(name) : nullptr;
    if (found == nullptr) fail("expected a control, such as (phone-slider \"level\"), but got ", value_);
    return found;
  }

  std::string_view text(const Name& name) const {
    const Value* found = find(name);
    if (found == nullptr) return {};
    if (found->is(Kind::kString) && !found->text().empty() && found->text().size() <= kLongestName)
      return found->text();
    fail("expected 1 to ", kLongestName, " bytes of text for a control's ", name.text(), ", but got ",
         *found);
    return {};
  }

  double count_labels() const {
    const Value* labels = find(kLabels);
    const std::size_t count = labels != nullptr && labels->has_items() ? labels->items().size() : 0;
    if (count < 1 || count > kMostLabels) fail("expected a list of 1 to ", kMostLabels, " labels");
    return static_cast<double>(count);
  }

  void read_range(const Name& least, const Name& most, Room::Control& control) const {
    if (find(least) == nullptr || find(most) == nullptr) return;
    control.least = to_number(*find(least), least.text());
    control.most = to_number(*find(most), most.text());
    if (!(control.least < control.most))
      fail("a control's ", least.text(), " must be below its ", most.text());
  }

  const Value& value_;
};

/// The record of a call's arguments, with the type that the operation is named after.
Value control_record(const Call& call) {
  Ref<Record> record = Record::with_room(call.size() + 1);
  record->add(
      {&static_cast<const String&>(kType), String::copy_of(call.operation.name().substr(kPrefix.size()))});
  for (std::size_t i = 0; i < call.size(); ++i) {
    if (absent(call[i])) continue;
    record->add({String::copy_of(call.operation.parameter(i).name),
                 call[i].is_numeric() ? Value(call[i].number()) : call[i]});
  }
  Value control = std::move(record);
  Declared(control).for_each_input([](const Room::Control& /*checked*/) {});
  return control;
}

const Operation kPhoneSlider(
    kFamily,
    {.signature =
         "phone-slider name:string {min:number=0 max:number=1 default:number label:string} -> record",
     .help = "A slider, for `with-controls`. What members send is held within min and max.",
     .example = "(phone-slider \"hz\" {min 100 max 800 default 220 label \"Pitch\"})",
     .run = control_record});

const Operation kPhonePad(
    kFamily, {.signature = "phone-pad name:string y:string "
                           "{min:number=0 max:number=1 y-min:number=0 y-max:number=1 label:string} -> record",
              .help = "A surface to touch, for `with-controls`. It sets the input `name` from left to right, "
                      "and the input `y` from bottom to top.",
              .example = "(phone-pad \"x\" \"y\" {label \"Move your finger\"})",
              .run = control_record});

const Operation kPhoneTilt(
    kFamily, {.signature = "phone-tilt name:string y:string "
                           "{min:number=0 max:number=1 y-min:number=0 y-max:number=1 label:string} -> record",
              .help = "As `phone-pad`, moved by tilting the phone; one without sensors is touched instead.",
              .example = "(phone-tilt \"roll\" \"pitch\" {min -1 max 1})",
              .run = control_record});

const Operation kPhoneButtons(
    kFamily, {.signature = "phone-buttons name:string labels:list {label:string} -> record",
              .help = "Buttons, for `with-controls`. Each tap is an event whose value is the button's index.",
              .example = "(phone-buttons \"hit\" [\"low\" \"high\"])",
              .run = control_record});

const Operation kPhoneChoice(
    kFamily, {.signature = "phone-choice name:string labels:list {label:string} -> record",
              .help = "A vote, for `with-controls`: each member holds one index. Each showing starts afresh.",
              .example = "(phone-choice \"next\" [\"rain\" \"sun\"] {label \"What next?\"})",
              .run = control_record});

const Operation kPhoneText(
    kFamily, {.signature = "phone-text name:string {label:string} -> record",
              .help = "A line to type, for `with-controls`. Each text sent is an event of at most 200 bytes.",
              .example = "(phone-text \"word\" {label \"One word for tonight\"})",
              .run = control_record});

class WithControls final : public Cloning<WithControls, Cursor> {
 public:
  explicit WithControls(Opening& opening) : controls_(opening[0]), sound_(opening.source(1)) {}

  int pull(Block& out, int count) override {
    keep_shown();
    return sound_.pull(out, count);
  }
  int mix(const Send& send, int at, int count) override {
    keep_shown();
    return sound_.mix(send, at, count);
  }
  std::int64_t skip(std::int64_t count) override { return sound_.skip(count); }
  double stop() const override { return sound_.stop(); }
  Value result() const override { return sound_.result(); }

 private:
  struct Held {
    std::uint64_t key;
    std::uint64_t ticket;
  };

  void keep_shown() {
    Room* room = room_on_stage();
    // A tail that rings on after the logical stop leaves the phones to the next section.
    if (room == nullptr || runtime().released || (shown_ && sound_.stop() <= 0)) return;
    // Another section may have taken a name over; once that one has ended, this one shows again.
    const bool lost = std::ranges::count_if(held_, [&](const Held& held) {
                        return !room->keep(held.ticket) && room->ticket_of(held.key) == 0;
                      }) > 0;
    if (!std::exchange(shown_, true) || lost) show(*room);
  }

  void show(Room& room) {
    held_.clear();
    for (const Value& control : controls_.items()) {
      Declared(control).for_each_input([&](const Room::Control& input) {
        const std::uint64_t ticket = room.show(input);
        if (ticket != 0) held_.push_back({input.key, ticket});
        if (ticket == 0) warn("past the limit of ", Room::kControls, " inputs on the phones at once");
      });
    }
  }

  Value controls_;
  Source sound_;
  Vector<Held> held_;
  bool shown_ = false;
};

Value with_controls(const Call& call) {
  for (const Value& control : call[0].items())
    Declared(control).for_each_input([](const Room::Control& /*checked*/) {});
  return stream_of<WithControls, Holds::kSubjects>(call);
}

const Operation kWithControls(
    kFamily, {.signature = "with-controls controls:list s:stream -> stream",
              .ends = "with s",
              .help = "Plays s, and shows the controls on every phone until its logical stop.",
              .example = "(with-controls [(phone-slider \"hz\" {min 100 max 800})] "
                         "(* 0.2 (sine (crowd-mean \"hz\" 220))))",
              .run = with_controls,
              .traits = kLive,
              .flags = kSameChance});

}  // namespace

std::uint64_t ImpliedSlider::show(Room& room) const {
  const std::uint64_t key = Room::key(name_.text());
  if (const std::uint64_t ticket = room.ticket_of(key)) return ticket;
  const double reach = std::abs(start_) <= 1 ? 1 : 2 * std::abs(start_);
  const double lowest = start_ < 0 ? -reach : (start_ > 1 ? start_ / 2 : 0);
  Room::Control control{.key = key, .least = std::isfinite(least_) ? least_ : std::min(lowest, most_ - 1)};
  control.owner = this_playing();
  control.most = std::isfinite(most_) ? most_ : std::max(reach, control.least + 1);
  if (!std::isfinite(start_ + control.least + control.most)) return 0;
  const Value record = Record::of({{kType, kSlider.value()},
                                   {kName, name_},
                                   {kMin, control.least},
                                   {kMax, control.most},
                                   {kDefault, start_}});
  return write(record, control.json) ? room.show(control) : 0;
}

}  // namespace runnel::ops::audience
