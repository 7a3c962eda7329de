#include "server/ops/support.hpp"

namespace runnel::ops {

Value to_list(const Value& value, const Context& context) {
  if (value.has_items()) return value;
  const Ref<const Stream> stream = to_stream(value);
  if (stream->endless) {
    fail("expected a list or a finite stream, but got ", value.is(Kind::kStream) ? "an endless stream: " : "",
         value.is(Kind::kStream) ? "cut it with `take` or `slice`" : "a single value");
  }
  Source source(stream, context);
  Vector<Value> items;
  for (int wanted = 16; !source.ended() && spend(wanted / 16); wanted = std::min(wanted * 2, kMaxBlock)) {
    Block block(wanted);
    const int got = source.pull(block, wanted);
    for (int i = 0; i < got; ++i) items.push_back(block.at(i));
  }
  if (failed()) items.clear();
  return List::of(items);
}

std::int64_t to_count(double number, std::string_view what) {
  if (number >= 0) return frame_at(number);
  fail("expected 0 or more for ", what, ", but got ", number);
  return 0;
}

}  // namespace runnel::ops
