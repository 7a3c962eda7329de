// Giving streams a length and a place in time.
#include "server/ops/support.hpp"

namespace runnel::ops {
namespace {

constexpr std::string_view kFamily = "Together and in turn";

const Operation kFit(
    kFamily, {.signature = "fit seconds:signal s:stream -> stream",
              .ends = "after exactly that time",
              .help = "Cuts a sound short or pads it with silence, to a length that follows `stretch`.",
              .example = "(cycle (fit 0.25 (* (line 0.3 0 0.05) (noise))))",
              .run =
                  [](const Call& call) {
                    return builtin("slice", 0.0, call[0], builtin("seq", call[1], constant_stream(0.0)));
                  },
              .traits = kLate});

Value arrange(const Call& call) {
  const Value entries = to_list(call[0]);
  Vector<Value> voices;
  for (const Value& entry : entries.items()) {
    if (!entry.is(Kind::kList) || entry.items().size() != 2 || !entry.items()[0].is_numeric())
      fail("arrange expected [time stream] for entry ", voices.size() + 1, ", but got ", entry);
    if (!spend()) return {};
    voices.push_back(builtin("at", entry.items()[0], entry.items()[1]));
  }
  return find_operation("sim")->call(voices);
}

const Operation kArrange(kFamily,
                         {.signature = "arrange entries:stream -> stream",
                          .ends = "with the last of its streams",
                          .help = "Mixes a list of `[time stream]`, in any order, each from its time.",
                          .example = "(* 0.2 (arrange [[0.05 (note e4)] [0 (note c4)]]))",
                          .run = arrange,
                          .traits = kShifted | kLate});

}  // namespace
}  // namespace runnel::ops
