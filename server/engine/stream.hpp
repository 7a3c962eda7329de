#pragma once

#include <cstdint>

#include "server/engine/context.hpp"
#include "server/engine/value.hpp"

namespace runnel::engine {

class Applied;
class Cursor;
class Parts;
class Score;

/// What is known of a stream's elements before it plays.
enum class Element : std::uint8_t {
  kAnything,
  kBoolean,
  kExact,   // numbers that need 64 bits
  kSmooth,  // numbers such as envelopes: 64 bits when read alone, but 32 are enough to shape sound
  kSound,   // numbers of 32 bits
};

inline bool is_numeric(Element element) { return element >= Element::kExact; }

/// What a stream that holds elements of both kinds holds.
inline Element either(Element a, Element b) {
  if (a == b) return a;
  if (!is_numeric(a) || !is_numeric(b)) return Element::kAnything;
  return a == Element::kExact || b == Element::kExact ? Element::kExact : Element::kSound;
}

/// The description of a stream. Playing it makes a cursor.
class Stream : public Object {
 public:
  static constexpr Kind kKind = Kind::kStream;

  /// Lets the engine and operations see through a stream without a dynamic cast.
  enum class Shape : std::uint8_t {
    kPlain,
    kWrapper,   // has `unwrap`
    kSequence,  // has `parts`
    kMix,       // has `enter`
  };

  /// Called through `Source`, which first removes wrappers and lines the start up with the origin.
  /// A sequence or mix does that lining up itself.
  virtual Ref<Cursor> open(const Context& context) const = 0;

  /// The stream that this one stands for, with the context changed to suit.
  virtual Ref<const Stream> unwrap(Context& context) const;

  /// What to play one after another. A sequence that plays this one takes them over, and so stays flat.
  virtual Ref<Parts> parts(const Context& context) const;

  /// Puts the voices in a score. A mix that plays this one takes them over, and so stays flat.
  virtual void enter(Score& score, const Context& context) const;

  /// The exact frame at which it begins to sound. Asked only of a stream with kShifted.
  virtual double onset(const Context& context) const { return context.start; }

  /// Null unless it is one value for ever.
  virtual const Value* constant() const { return nullptr; }

  /// Null unless a built-in operation made it.
  inline const Applied* applied() const;

  Identity identify() const final;

  Shape shape = Shape::kPlain;
  Element element = Element::kAnything;
  bool endless = false;  // known never to end
  bool is_applied = false;
  Site site = runtime().site;

 protected:
  virtual Identity compute_identity() const { return Object::identify(); }

 private:
  mutable Identity identity_;
};

/// The chance identity of every mix.
inline constexpr std::uint64_t kMixChance = 0x6d6978;

/// A function from a span of cycles to events. The engine knows only that it can be played.
class Playable : public Object {
 public:
  static constexpr Kind kKind = Kind::kPattern;
  virtual Ref<const Stream> as_stream() const = 0;

  /// Data that stands for it when it is printed.
  virtual Value preview() const = 0;
};

/// A number is an endless constant and a list a finite stream. Other data is a fault, and an empty stream.
Ref<const Stream> to_stream(const Value& value);

Ref<const Stream> empty_stream();

/// `value` for ever, whatever it is.
Ref<const Stream> constant_stream(Value value);

/// The stream that `function` returns when called with nothing. Unless `keep`, it is called on each play.
Ref<const Stream> deferred_stream(Ref<const Function> function, bool keep);

/// A stream that goes on from where a cursor has got to, as often as it is played.
Ref<const Stream> resumed_stream(Ref<const Cursor> cursor, Element element, Traits traits);

/// Removes wrappers until the stream itself is reached.
Ref<const Stream> unwrapped(Ref<const Stream> stream, Context& context);

inline double onset_of(const Stream& stream, const Context& context) {
  return (stream.traits & kShifted) != 0 && descend() && spend() ? stream.onset(context) : context.start;
}

/// What `to_stream` of the value would hold, without making that stream.
Element element_of(const Value& value);
bool is_endless(const Value& value);

}  // namespace runnel::engine
