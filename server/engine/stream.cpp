#include "server/engine/stream.hpp"

#include <algorithm>

#include "server/engine/cursor.hpp"
#include "server/engine/sequence.hpp"

namespace runnel::engine {
namespace {

class ConstantCursor final : public Cloning<ConstantCursor, ElementCursor> {
 public:
  explicit ConstantCursor(Value value) : value_(std::move(value)) {}

  int pull(Block& out, int count) override {
    if (!value_.is(Kind::kNumber)) return ElementCursor::pull(out, count);
    out.write_constant(value_.number());
    return count;
  }
  bool next(Value& out) override {
    out = value_;
    return true;
  }
  std::int64_t skip(std::int64_t count) override { return count; }

 private:
  Value value_;
};

class Constant final : public Stream {
 public:
  explicit Constant(Value value) : value_(std::move(value)) {
    traits = value_.traits();
    element = value_.is(Kind::kNumber) ? Element::kSmooth : Element::kAnything;
    endless = true;
  }
  Ref<Cursor> open(const Context& /*context*/) const override { return make<ConstantCursor>(value_); }
  const Value* constant() const override { return &value_; }

 private:
  Identity compute_identity() const override { return identify_all(1, {&value_, 1}); }

  Value value_;
};

class ItemsCursor final : public Cloning<ItemsCursor, ElementCursor> {
 public:
  explicit ItemsCursor(Value list) : list_(std::move(list)) {}

  bool next(Value& out) override {
    if (index_ == list_.items().size()) return false;
    out = list_.items()[index_++];
    return true;
  }
  std::int64_t skip(std::int64_t count) override {
    const std::size_t passed = std::min(static_cast<std::size_t>(count), list_.items().size() - index_);
    index_ += passed;
    return static_cast<std::int64_t>(passed);
  }

 private:
  Value list_;
  std::size_t index_ = 0;
};

class Items final : public Stream {
 public:
  explicit Items(Value list) : list_(std::move(list)) {
    traits = list_.traits();
    element = element_of(list_);
  }
  Ref<Cursor> open(const Context& /*context*/) const override { return make<ItemsCursor>(list_); }

 private:
  Identity compute_identity() const override { return engine::identify(list_); }

  Value list_;
};

class Deferred final : public Stream {
 public:
  Deferred(Ref<const Function> function, bool keep) : function_(std::move(function)), keep_(keep) {
    shape = Shape::kWrapper;
    traits = function_->traits | kLate;
  }

  Ref<Cursor> open(const Context& /*context*/) const override { return ended_cursor(); }

  Ref<const Stream> unwrap(Context& context) const override {
    if (kept_) return kept_;
    const WithChance chance(context.seed);
    Ref<const Stream> stream = to_stream((*function_)());
    if (keep_ && !failed()) {
      kept_ = stream;
    } else if (!keep_) {
      context.seed = scramble(context.seed + 1);  // or each turn of a recursion would draw the same chance
    }
    return stream;
  }

  // Looking ahead must not evaluate what is to be evaluated only when reached.
  double onset(const Context& context) const override {
    if (!keep_) return context.start;
    Context inner = context;
    return onset_of(*unwrap(inner), inner);
  }

 private:
  Identity compute_identity() const override { return engine::identify(function_); }

  Ref<const Function> function_;
  bool keep_;
  mutable Ref<const Stream> kept_;
};

class Resumed final : public Stream {
 public:
  explicit Resumed(Ref<const Cursor> cursor) : cursor_(std::move(cursor)) {}
  Ref<Cursor> open(const Context& /*context*/) const override { return cursor_->clone(); }

 private:
  Ref<const Cursor> cursor_;
};

}  // namespace

Ref<const Stream> Stream::unwrap(Context& /*context*/) const { return empty_stream(); }
Ref<Parts> Stream::parts(const Context& /*context*/) const { return nullptr; }
void Stream::enter(Score& /*score*/, const Context& /*context*/) const {}

Identity Stream::identify() const {
  if (identity_.content == 0) identity_ = compute_identity();
  return identity_;
}

Ref<const Stream> empty_stream() { return make<Items>(List::with_room(0)); }
Ref<const Stream> constant_stream(Value value) { return make<Constant>(std::move(value)); }

Ref<const Stream> deferred_stream(Ref<const Function> function, bool keep) {
  return make<Deferred>(std::move(function), keep);
}

Ref<const Stream> resumed_stream(Ref<const Cursor> cursor, Element element, Traits traits) {
  Ref<Resumed> stream = make<Resumed>(std::move(cursor));
  stream->element = element;
  stream->traits = traits & ~(kSlow | kShifted);
  return stream;
}

Ref<const Stream> to_stream(const Value& value) {
  if (value.is(Kind::kStream)) return &value.as<Stream>();
  if (value.is(Kind::kList)) return make<Items>(value);
  if (value.is(Kind::kPattern)) return value.as<Playable>().as_stream();
  if (value.is_numeric() || value.is(Kind::kFrame) || value.is(Kind::kBoolean)) return constant_stream(value);
  fail("expected a stream, a list or a number, but got ", value);
  return empty_stream();
}

Ref<const Stream> unwrapped(Ref<const Stream> stream, Context& context) {
  while (stream->shape == Stream::Shape::kWrapper) {
    const AtSite at_site(stream->site);
    stream = spend() ? stream->unwrap(context) : empty_stream();
  }
  return stream;
}

Element element_of(const Value& value) {
  if (value.is(Kind::kStream)) return value.as<Stream>().element;
  if (value.is(Kind::kNumber)) return Element::kSmooth;
  if (value.is(Kind::kPattern)) return value.as<Playable>().as_stream()->element;
  if (!value.is(Kind::kList)) return Element::kAnything;
  spend(static_cast<std::int64_t>(value.items().size() / 64));
  const bool numbers =
      std::ranges::all_of(value.items(), [](const Value& item) { return item.is(Kind::kNumber); });
  return numbers ? Element::kExact : Element::kAnything;
}

bool is_endless(const Value& value) {
  return value.is(Kind::kStream) ? value.as<Stream>().endless : !value.is(Kind::kList);
}

}  // namespace runnel::engine
