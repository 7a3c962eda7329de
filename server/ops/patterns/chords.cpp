// Scales, chords and arpeggios in patterns.
#include "server/ops/patterns/chords.hpp"

#include "server/ops/harmony.hpp"

namespace runnel::ops::patterns {
namespace {

const Name kNote("note");

std::string_view name_in(const Value& value) {
  if (!value.is(Kind::kString)) fail("expected a name, but got ", value);
  return failed() ? "" : value.text();
}

/// Changes a number, or the `note` of a record, or else its `n`.
template <class Change>
Value with_pitch(const Value& value, Change change) {
  if (!value.is(Kind::kRecord)) return change(number_in(value));
  const auto& controls = value.as<Record>();
  const Name& field = controls.find(kNote) != nullptr ? kNote : kIndexField;
  const Value* pitch = controls.find(field);
  return pitch == nullptr ? value : controls.with(field, change(number_in(*pitch)));
}

Value degree_in_scale(const Value& degree, const Value& scale, const Value& /*extra*/) {
  return with_pitch(degree, [&](double number) -> double {
    const std::int64_t index = whole_in(number);
    if (scale.has_items() && !scale.items().empty()) {
      const std::int64_t size = std::ssize(scale.items());
      return number_in(scale.items()[modulo(index, size)]) + 12 * static_cast<double>(quotient(index, size));
    }
    const Steps steps = scale_steps(name_in(scale));
    if (steps.empty())
      fail("there is no scale \"", cut_text(name_in(scale), 40), "\"; try major, minor or dorian");
    return failed() ? 0 : step_at(steps, index);
  });
}

Pat scale(const Given& given) {
  if (!given[0].is(Kind::kPattern)) degree_in_scale(0.0, given[0], {});  // a wrong name is refused at once
  return paired(Structure::kLeft, given.subject(), given.pattern(0), degree_in_scale);
}

Pat chords(const Given& given) {
  const Vector<double> notes = chord_notes(name_in(given[0]));
  if (notes.empty())
    fail("there is no chord \"", cut_text(name_in(given[0]), 40), "\"; try major, min7 or sus4");
  const Pat roots = given.subject();
  return make_pattern(roots->sampled, [=](const Span& span, Events& out) {
    for (const Event& root : roots->query(span)) {
      for (const double note : notes) {
        out.push_back(root);
        out.back().value = with_pitch(root.value, [note](double pitch) { return pitch + note; });
      }
    }
  });
}

const Operation kScale(
    kFamily, {.signature = "scale name:pattern degrees:pattern -> pattern",
              .help = "Turns degrees, counted from 0, into semitones of a scale, given by name or as a list.",
              .example = "(scale \"minor\" #\"0 2 4 7\")",
              .run = pattern_of<scale>});

const Operation kChords(
    kFamily, {.signature = "chords name:pattern roots:pattern -> pattern",
              .help = "The chord of that name on each root. In mini-notation, `c'major` is one too.",
              .example = "(chords #\"major min7\" #\"0 9\")",
              .run = pattern_of<chords, 1>});

}  // namespace

Vector<double> chord_notes(std::string_view name) {
  Vector<double> notes;
  for (const std::int8_t step : chord_steps(name)) notes.push_back(step);
  return notes;
}

bool revoice(Vector<double>& notes, std::string_view change) {
  constexpr double kMost = 64;
  const char kind = change.empty() || change[0] <= '9' ? '#' : change[0];
  const std::size_t letters = std::min(change.find_first_not_of(kind), change.size());
  change.remove_prefix(letters);
  const double amount = take_decimal(change).value_or(static_cast<double>(letters));
  if (!change.empty() || !(amount >= 1 && amount <= kMost) || notes.empty()) return false;
  const auto count = static_cast<std::size_t>(amount);
  if (kind == '#') {
    for (std::size_t size = notes.size(); notes.size() < count;)
      notes.push_back(notes[notes.size() - size] + 12);
    notes.resize(count);
  }
  for (std::size_t i = 0; kind == 'i' && i < count; ++i) {
    notes.front() += 12;
    std::rotate(notes.begin(), notes.begin() + 1, notes.end());
  }
  if (kind == 'o' && notes.size() > 2) {
    notes[0] -= 12;
    notes[2] -= 12;
    std::swap(notes[1], notes[2]);
  }
  if (kind == 'd' && count <= notes.size()) {
    double* dropped = notes.end() - count;
    *dropped -= 12;
    std::rotate(notes.begin(), dropped, dropped + 1);
  }
  return std::string_view("#iod").find(kind) != std::string_view::npos;
}

Pat together(double root, const Vector<double>& notes) {
  Vector<Pat> layers;
  for (const double note : notes) layers.push_back(pure(root + note));
  return stack(std::move(layers));
}

}  // namespace runnel::ops::patterns
