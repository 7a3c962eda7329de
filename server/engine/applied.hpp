#pragma once

#include <cstdint>

#include "server/engine/operation.hpp"
#include "server/engine/reader.hpp"

namespace runnel::ops {
class Lowering;
struct Term;
}  // namespace runnel::ops

namespace runnel::engine {

/// An operation's arguments at the moment its stream starts to play.
class Opening {
 public:
  Opening(const Applied& opened, const Context& in);

  const Value& operator[](std::size_t index) const { return call[index]; }
  std::size_t size() const { return call.size(); }

  /// The context for an argument, with that argument's own chance.
  Context context_for(std::size_t index) const;

  Source source(std::size_t index) const { return {call[index], context_for(index)}; }
  Reader reader(std::size_t index) const {
    return call[index].is(Kind::kNumber) ? Reader(call[index], context)
                                         : Reader(call[index], context_for(index));
  }

  /// A parameter that is read once: the first element, if it is a stream. If that stream is empty, so is
  /// the stream being opened.
  double number(std::size_t index) {
    return call[index].is(Kind::kNumber) ? call[index].number() : first(index);
  }

  /// As `number`, and a fault when it is negative.
  double amount(std::size_t index) {
    const double value = number(index);
    return value >= 0 ? value : fail_negative(index, value);
  }

  /// As `amount`, rounded to a whole number.
  std::int64_t count(std::size_t index) { return frame_at(amount(index)); }

  const Applied& stream;
  const Call call;
  const Context& context;
  bool empty = false;

 private:
  double first(std::size_t index);
  double fail_negative(std::size_t index, double value) const;
};

/// How an operation's streams play. One of the first four is set, and decides their shape.
struct Recipe {
  Ref<Cursor> (*open)(Opening&) = nullptr;
  Ref<const Stream> (*unwrap)(Opening&, Context&) = nullptr;
  Ref<Parts> (*parts)(Opening&) = nullptr;
  void (*enter)(Opening&, Score&) = nullptr;

  /// For a wrapper it is worked out; otherwise by default the stream begins at its start.
  double (*onset)(Opening&) = nullptr;

  /// Set when the stream can be computed as part of a kernel.
  ops::Term (*lower)(ops::Lowering&, Opening&) = nullptr;
};

/// The stream that an operation gives: just the operation and its arguments.
class Applied final : public WithItems<Applied, Value, Stream> {
 public:
  Applied(const Operation& made_by, const Recipe& played_by);

  Ref<Cursor> open(const Context& context) const override;
  Ref<const Stream> unwrap(Context& context) const override;
  Ref<Parts> parts(const Context& context) const override;
  void enter(Score& score, const Context& context) const override;
  double onset(const Context& context) const override;

  const Operation& operation;
  const Recipe& recipe;

  /// Kept by an operation for its own use; it must not change what a piece can see.
  mutable Ref<const Object> memory;

 private:
  Identity compute_identity() const override;
};

inline const Applied* Stream::applied() const {
  return is_applied ? static_cast<const Applied*>(this) : nullptr;
}

inline Opening::Opening(const Applied& opened, const Context& in)
    : stream(opened), call{opened.items(), opened.operation}, context(in) {}

/// Which elements an operation's stream holds.
enum class Holds : std::uint8_t {
  kAnything,
  kBooleans,
  kExact,
  kSmooth,
  kSound,
  kSubjects,  // those of its last argument
  kAllOf,     // those of all its arguments
};

enum class Ends : std::uint8_t {
  kPerhaps,
  kWithInputs,  // only when a stream among its arguments does
  kNotAtAll,
};

/// The stream of a call. `recipe` must be a constant.
Ref<Applied> apply_recipe(const Call& call, const Recipe& recipe, Holds holds, Ends ends);

template <class Playing>
Ref<Cursor> open_as(Opening& opening) {
  return make<Playing>(opening);
}

/// The whole implementation of an operation that is played by a cursor made from an Opening.
template <class Playing, Holds kHolds, Ends kEnds = Ends::kPerhaps>
Value stream_of(const Call& call) {
  static constexpr Recipe kRecipe{.open = open_as<Playing>};
  return apply_recipe(call, kRecipe, kHolds, kEnds);
}

/// The same for an operation whose streams follow a recipe.
template <const Recipe& kRecipe, Holds kHolds, Ends kEnds = Ends::kPerhaps>
Value stream_by(const Call& call) {
  return apply_recipe(call, kRecipe, kHolds, kEnds);
}

/// The operation that made a value, if it is such a stream.
inline const Applied* applied_of(const Value& value) {
  return value.is(Kind::kStream) ? value.as<Stream>().applied() : nullptr;
}

}  // namespace runnel::engine
