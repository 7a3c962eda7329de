#include "server/dsp/arrays.hpp"
#include "server/ops/support.hpp"

namespace runnel::ops {
namespace {

constexpr std::string_view kFamily = "Simple streams";

const Operation kConst(kFamily, {.signature = "const value:any -> stream",
                                 .ends = "never",
                                 .help = "One value for ever.",
                                 .example = "(const \"x\")",
                                 .run = [](const Call& call) -> Value { return constant_stream(call[0]); }});

const Operation kEmpty(kFamily, {.signature = "empty -> stream",
                                 .ends = "at once",
                                 .help = "The stream with no elements.",
                                 .example = "(seq (empty) [1])",
                                 .run = [](const Call& /*call*/) -> Value { return empty_stream(); }});

/// A fixed step is multiplied rather than added up, so no error gathers.
class Counter final : public Cloning<Counter, Cursor> {
 public:
  Counter(double start, double step) : start_(start), step_(step) {}

  int pull(Block& out, int count) override {
    dsp::ramp(out.write_doubles(), start_, step_, index_, count);
    index_ += count;
    return count;
  }
  bool next(Value& out) override {
    out = index_++ * step_ + start_;
    return true;
  }
  std::int64_t skip(std::int64_t count) override {
    index_ += static_cast<double>(count);
    return count;
  }

 private:
  double start_;
  double step_;
  double index_ = 0;
};

class RunningSum final : public NumberCursor<RunningSum> {
 public:
  explicit RunningSum(Opening& opening) : sum_(opening.number(0)), steps_(opening.reader(1)) {}

  bool next_number(double& out) {
    double step = 0;
    if (std::exchange(started_, true) && !steps_.next(step)) return false;
    out = sum_ += step;
    return true;
  }

 private:
  double sum_;
  Reader steps_;
  bool started_ = false;
};

constexpr Recipe kCounted{.open = [](Opening& opening) -> Ref<Cursor> {
  if (!opening[1].is_numeric()) return make<RunningSum>(opening);
  return make<Counter>(opening.number(0), opening[1].number());
}};

const Operation kCount(kFamily, {.signature = "count start:signal=0 step:signal=1 -> stream",
                                 .ends = "after the last step, if step is a finite stream",
                                 .help = "A running sum: start, then each step added in turn.",
                                 .example = "(count 10 0.5)",
                                 .run = stream_by<kCounted, Holds::kExact, Ends::kWithInputs>});

}  // namespace
}  // namespace runnel::ops
