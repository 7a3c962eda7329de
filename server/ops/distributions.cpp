// Streams of random numbers.
#include <numbers>

#include "server/ops/support.hpp"

namespace runnel::ops {
namespace {

constexpr std::string_view kFamily = "Chance";
constexpr std::string_view kWithAny = "as soon as any of its streams does";

using Draw = double (*)(Random&, const double* parameters);

template <std::size_t kCount, Draw kDraw>
class Drawn final : public NumberCursor<Drawn<kCount, kDraw>> {
 public:
  explicit Drawn(Opening& opening) : random_(opening.context.seed) {
    for (std::size_t i = 0; i < kCount; ++i) {
      readers_[i] = opening.reader(i);
      steady_ = steady_ && readers_[i].is_constant();
      if (steady_) readers_[i].next(parameters_[i]);
    }
  }

  bool next_number(double& out) {
    for (std::size_t i = 0; i < kCount && !steady_; ++i) {
      if (!readers_[i].next(parameters_[i])) return false;
    }
    out = kDraw(random_, parameters_.data());
    return true;
  }

 private:
  Random random_;
  bool steady_ = true;
  std::array<double, kCount> parameters_{};
  std::array<Reader, kCount> readers_;
};

template <std::size_t kCount, Draw kDraw>
Declaration distribution(std::string_view signature, std::string_view help, std::string_view example) {
  return {.signature = signature,
          .ends = kWithAny,
          .help = help,
          .example = example,
          .run = stream_of<Drawn<kCount, kDraw>, Holds::kExact, Ends::kWithInputs>,
          .traits = kChance};
}

double uniform(Random& random, const double* bounds) {
  return bounds[0] + (bounds[1] - bounds[0]) * random.unit();
}

double whole(Random& random, const double* bounds) {
  const double lo = std::ceil(std::min(bounds[0], bounds[1]));
  return lo + std::floor(std::max(1.0, std::floor(std::max(bounds[0], bounds[1])) - lo + 1) * random.unit());
}

double by_ratio(Random& random, const double* bounds) {
  if (!(bounds[0] * bounds[1] > 0))
    fail("exp-rand expected bounds on the same side of 0, but got ", bounds[0], " and ", bounds[1]);
  return bounds[0] * std::pow(bounds[1] / bounds[0], random.unit());
}

double exponential(Random& random, const double* mean) { return -*mean * std::log(1 - random.unit()); }

double gaussian(Random& random, const double* shape) {
  const double radius = std::sqrt(-2 * std::log(1 - random.unit()));
  return shape[0] + shape[1] * radius * std::cos(2 * std::numbers::pi * random.unit());
}

double triangular(Random& random, const double* bounds) {
  const double first = uniform(random, bounds);
  return (first + uniform(random, bounds)) / 2;
}

const Operation kRand(kFamily,
                      distribution<2, uniform>("rand lo:signal=0 hi:signal=1 -> stream",
                                               "Uniform random numbers from lo up to hi.", "(rand 200 800)"));
const Operation kRandInt(kFamily, distribution<2, whole>("rand-int lo:signal hi:signal -> stream",
                                                         "Random whole numbers from lo to hi, both included.",
                                                         "(rand-int 60 72)"));
const Operation kExpRand(
    kFamily, distribution<2, by_ratio>(
                 "exp-rand lo:signal hi:signal -> stream",
                 "Random numbers between lo and hi with every ratio equally likely, as suits frequencies.",
                 "(exp-rand 100 4000)"));
const Operation kExponential(
    kFamily, distribution<1, exponential>(
                 "exponential mean:signal -> stream",
                 "Exponentially distributed numbers: the gaps between events that come at random.",
                 "(exponential 0.25)"));
const Operation kGaussian(kFamily,
                          distribution<2, gaussian>("gaussian mean:signal deviation:signal -> stream",
                                                    "Normally distributed numbers.", "(gaussian 60 3)"));
const Operation kTriangular(
    kFamily, distribution<2, triangular>("triangular lo:signal hi:signal -> stream",
                                         "Random numbers between lo and hi, likeliest in the middle.",
                                         "(triangular 0 1)"));

const Operation kRandom(kFamily,
                        {.signature = "random lo:number=0 hi:number=1 -> number",
                         .help = "One uniform random number, drawn each time the expression is evaluated.",
                         .example = "(map (fn (x) (+ x (random -1 1))) [60 64 67])",
                         .run = [](const Call& call) -> Value {
                           Random random(Context::for_evaluation().seed);
                           return uniform(random, std::array{call[0].number(), call[1].number()}.data());
                         },
                         .traits = kChance});

/// Folds a number back between two walls, however far outside it is.
double reflected(double x, double lo, double hi) {
  if (x >= lo && x <= hi) return x;
  const double once = x < lo ? 2 * lo - x : 2 * hi - x;
  if (once >= lo && once <= hi) return once;
  return hi > lo ? lo + std::abs(std::remainder(x - lo, 2 * (hi - lo))) : lo;
}

class Walk final : public NumberCursor<Walk> {
 public:
  explicit Walk(Opening& opening)
      : random_(opening.context.seed),
        position_(opening.number(0)),
        steps_(opening.reader(1)),
        lows_(opening.reader(2)),
        highs_(opening.reader(3)) {}

  bool next_number(double& out) {
    double step = 0;
    double lo = 0;
    double hi = 0;
    if (!steps_.next(step) || !lows_.next(lo) || !highs_.next(hi)) return false;
    if (hi < lo) std::swap(lo, hi);
    out = position_ = std::exchange(started_, true)
                          ? reflected(position_ + step * (2 * random_.unit() - 1), lo, hi)
                          : std::clamp(position_, lo, hi);
    return true;
  }

 private:
  Random random_;
  double position_;
  bool started_ = false;
  Reader steps_;
  Reader lows_;
  Reader highs_;
};

const Operation kWalk(
    kFamily,
    {.signature = "walk start:signal step:signal lo:signal hi:signal -> stream",
     .ends = kWithAny,
     .help = "A random walk from start, moving up to `step` either way each time and bouncing off lo and hi.",
     .example = "(walk 60 2 48 72)",
     .run = stream_of<Walk, Holds::kExact, Ends::kWithInputs>,
     .traits = kChance});

}  // namespace
}  // namespace runnel::ops
