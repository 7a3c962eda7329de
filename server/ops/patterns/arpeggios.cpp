#include "server/ops/patterns/lifting.hpp"

namespace runnel::ops::patterns {
namespace {

using Order = Vector<std::size_t>;

/// The notes of a chord of `size`, by their positions, in the order of one stroke.
Order stroke(std::string_view name, std::size_t size) {
  Order order;
  for (std::size_t i = 0; i < size; ++i) {
    if (name == "up" || name == "down") order.push_back(i);
    if (name == "converge" || name == "diverge") order.push_back(i % 2 == 0 ? i / 2 : size - 1 - i / 2);
  }
  if (name == "down" || name == "diverge") std::reverse(order.begin(), order.end());
  return order;
}

/// One stroke after another, each without its last few notes.
Order strokes(Order first, std::size_t first_short, const Order& second, std::size_t second_short) {
  if (first.size() == 1) return first;
  first.resize(first.size() - first_short);
  for (std::size_t i = 0; i + second_short < second.size(); ++i) first.push_back(second[i]);
  return first;
}

/// Comes back to the highest or lowest note between the others.
Order pedal(std::size_t size, bool highest) {
  Order order;
  for (std::size_t i = 0; i + 1 < size; ++i) {
    order.push_back(highest ? i : 0);
    order.push_back(highest ? size - 1 : i + 1);
  }
  if (size == 1) order.push_back(0);
  return order;
}

/// Empty for a mode that is not known.
Order order_of(std::string_view mode, std::size_t size) {
  const auto each = [size](std::string_view name) { return stroke(name, size); };
  if (mode == "updown") return strokes(each("up"), 1, each("down"), 1);
  if (mode == "downup") return strokes(each("down"), 1, each("up"), 1);
  if (mode == "upanddown") return strokes(each("up"), 0, each("down"), 0);
  if (mode == "downandup") return strokes(each("down"), 0, each("up"), 0);
  if (mode == "disconverge") return strokes(each("converge"), 1, each("diverge"), 0);
  if (mode == "pinkyup" || mode == "thumbup") return pedal(size, mode == "pinkyup");
  return each(mode);
}

void spread_chord(std::span<const Event> chord, const Order& order, const Span& span, Events& out) {
  const Time step = chord[0].whole.width() / std::ssize(order);
  Time begin = chord[0].whole.begin;
  for (const std::size_t index : order) {
    Event note{{begin, begin + step}, chord[index].part, chord[index].value, true, chord[index].marks};
    begin = note.whole.end.lowest();
    if (narrow(note.part, note.whole) && narrow(note.part, span)) out.push_back(std::move(note));
  }
}

Pat arp(const Given& given) {
  const Value& mode = given[0];
  if (!mode.is(Kind::kString) || order_of(mode.text(), 2).empty()) {
    fail(
        "arp expected up, down, updown, downup, upanddown, downandup, converge, diverge, disconverge, "
        "pinkyup or thumbup, but got ",
        mode);
    return silence();
  }
  const Pat chords = given.subject();
  return make_pattern(chords->sampled, [=](const Span& span, Events& out) {
    Events events = chords->query(span);
    for (Event *first = events.begin(), *next = first; first != events.end(); first = next) {
      // Gathers the events that coincide with the first, in the order they were written.
      for (Event* other = next = first + 1; other != events.end() && spend(); ++other) {
        if (other->whole == first->whole && other->part == first->part) std::rotate(next++, other, other + 1);
      }
      const std::span chord(first, next);
      if (first->discrete) spread_chord(chord, order_of(mode.text(), chord.size()), span, out);
    }
  });
}

const Operation kArp(
    kFamily,
    {.signature = "arp mode:pattern chords:pattern -> pattern",
     .help = "Plays the notes of each chord one after another: `up`, `down`, `updown`, `converge` and so on.",
     .example = "(arp #\"up down\" #\"c'major a'min7\")",
     .run = pattern_of<arp, 1>});

}  // namespace
}  // namespace runnel::ops::patterns
