// Streams that sound together.
#include "server/engine/evaluator.hpp"
#include "server/engine/mixer.hpp"
#include "server/engine/voice_count.hpp"
#include "server/ops/pointwise.hpp"

namespace runnel::ops {
namespace {

constexpr std::string_view kFamily = "Together and in turn";

void enter_voices(Opening& opening, Score& score);

bool is_sum(const Value& value) {
  return applied_of(value) != nullptr && applied_of(value)->recipe.enter == enter_voices;
}

/// Visits the voices of a sum and of the sums in it, each with its context. A voice's chance follows from
/// what it is, not where it stands, so adding another leaves it alone; only twins are told apart by order.
template <class Visit>
void for_each_voice(const Opening& opening, Visit visit) {
  struct Voice {
    const Value* value;
    std::uint64_t key;
    std::uint32_t order;
    std::uint32_t twin;
  };
  Vector<Voice> voices;
  Vector<Arguments> open;
  for (open.push_back(opening.call); !open.empty() && spend();) {
    if (open.back().empty()) {
      open.pop_back();
      continue;
    }
    const Value& value = open.back().front();
    open.back() = open.back().subspan(1);
    if (is_sum(value)) {
      open.push_back(applied_of(value)->items());
    } else {
      voices.push_back({&value, (value.traits() & kChance) != 0 ? identify(value).chance : 0,
                        static_cast<std::uint32_t>(voices.size()), 0});
    }
  }
  if ((opening.stream.traits & kChance) != 0) {
    Vector<Voice> sorted = voices;
    std::ranges::sort(sorted, {}, [](const Voice& voice) { return std::pair(voice.key, voice.order); });
    for (std::size_t i = 1; i < sorted.size(); ++i) {
      if (sorted[i].key == sorted[i - 1].key)
        voices[sorted[i].order].twin = voices[sorted[i - 1].order].twin + 1;
    }
  }
  for (const Voice& voice : voices) {
    // A mix under a wrapper keys its own voices.
    const bool keyed = voice.key != kMixChance || voice.twin > 0;
    visit(*voice.value, keyed ? opening.context.branch(voice.key + voice.twin) : opening.context);
  }
}

void enter_voices(Opening& opening, Score& score) {
  for_each_voice(opening, [&](const Value& voice, const Context& context) {
    Ref<const Stream> stream = to_stream(voice);
    if ((stream->traits & (kSlow | kShifted)) == (kSlow | kShifted)) {
      Context moved = context;
      stream = unwrapped(std::move(stream), moved);
      moved.origin = frame_at(moved.start);
      return score.add(opened_ahead(std::move(stream), moved), moved);
    }
    score.add(std::move(stream), context);
  });
}

double earliest_onset(Opening& opening) {
  double onset = kNever;
  for_each_voice(opening, [&](const Value& voice, const Context& context) {
    onset = std::min(onset, voice.is(Kind::kStream) ? onset_of(voice.as<Stream>(), context) : context.start);
  });
  return onset == kNever ? opening.context.start : onset;
}

Term lower_sum(Lowering& lowering, Opening& opening) {
  Term sum;
  for_each_voice(opening, [&](const Value& voice, const Context& context) {
    sum = lowering.add(sum, lowering.padded(voice, context));
  });
  return sum;
}

/// A few streams that never end are better added inside a kernel than mixed as voices. In a loop they have
/// to be, and there one that ends can be padded, so long as it does not depend on the loop.
bool can_add_in_kernel(Arguments terms) {
  constexpr std::size_t kFew = 8;
  const auto traced = [](const Value& term) { return (term.traits() & kTraced) != 0; };
  const auto fusable = [](const Value& term) { return !is_sum(term) || is_formula(term.as<Stream>()); };
  // On a swap, only a mixer can let notes ring while the rest fades.
  const auto performs = [](const Value& term) {
    return (term.traits() & (kPerforms | kTraced)) == kPerforms;
  };
  if (!std::ranges::all_of(terms, fusable) ||
      (std::ranges::any_of(terms, performs) && std::ranges::none_of(terms, traced)))
    return false;
  if (std::ranges::none_of(terms, traced))
    return terms.size() <= kFew && std::ranges::all_of(terms, is_endless) &&
           std::ranges::none_of(terms, is_sum);
  return std::ranges::all_of(terms, [&](const Value& term) { return !traced(term) || is_endless(term); });
}

const Operation kSim(kFamily, {.signature = "sim voices:signal... -> stream",
                               .ends = "with the last of its voices",
                               .help = "Plays streams together. Its logical stop is the last of theirs.",
                               .example = "(* 0.2 (sim (note c4) (note e4) (at 0.25 (note g4))))",
                               .run = sum_of_streams,
                               .flags = kMixes});

/// The voices of `simrep`, made only as their time nears. It first asks each voice when it begins, which
/// is cheap because `at` leaves its stream unevaluated, and keeps just the earliest time of each run of
/// voices. So a score in any order plays right, and one in order of time needs next to no memory.
class Repetition final : public Cloning<Repetition, Feeder> {
 public:
  explicit Repetition(Opening& opening)
      : count_(opening.count(0)), function_(&opening[1].as<Function>()), context_(opening.context) {}

  double feed(Score& score, std::int64_t end) override {
    survey(score);
    while (!runs_.empty() && frame_at(runs_.front().begin) < end && !failed()) {
      std::ranges::pop_heap(runs_, std::greater());
      for_run(runs_.back().first, [&](Ref<const Stream> voice, Context& context) {
        // Applying an `at` now spares the score doing so twice: to find the voice's time, and to play it.
        const bool moves = voice->shape == Stream::Shape::kWrapper && voice->applied() != nullptr &&
                           (voice->applied()->operation.traits & kShifted) != 0;
        if (moves) voice = voice->unwrap(context);
        score.add(std::move(voice), std::move(context));
      });
      runs_.pop_back();
    }
    const double next_run = runs_.empty() ? kNever : runs_.front().begin;
    return surveyed_ < count_ ? std::min(next_run, static_cast<double>(end)) : next_run;
  }

  double earliest() {
    double begin = kNever;
    for (std::int64_t first = 0; first < in_sight() && !failed(); first += kRun)
      begin = std::min(begin, earliest_of(first));
    return begin == kNever ? context_.start : begin;
  }

 private:
  static constexpr std::int64_t kRun = 64;

  struct Run {
    double begin;
    std::int64_t first;
    auto operator<=>(const Run&) const = default;
  };

  template <class Visit>
  void for_run(std::int64_t first, Visit visit) {
    for (std::int64_t i = first; i < std::min(count_, first + kRun) && !failed(); ++i) {
      const std::int64_t fuel = runtime().fuel;
      Context context = context_.branch(static_cast<std::uint64_t>(i));
      const WithChance chance(context.seed);
      Ref<const Stream> voice = to_stream((*function_)(static_cast<double>(i)));
      if (!failed()) visit(std::move(voice), context);
      contain_fault();
      constexpr std::int64_t kStepsForAVoice = 200;
      refund(fuel - 1, kStepsForAVoice);
    }
  }

  /// For the usual score, `(fn (i) (at time ...))`, only the times need be worked out. False for any other.
  bool earliest_by_times(std::int64_t first, double& begin) const {
    const Operation& at = *find_operation("at");
    double earliest = kNever;
    for (std::int64_t i = first; i < std::min(count_, first + kRun); ++i) {
      const WithChance chance(hash_pair(context_.seed, static_cast<std::uint64_t>(i)));
      const Value index = static_cast<double>(i);
      Value time;
      if (!spend() || !evaluate_first_argument(*function_, {&index, 1}, at, kShifted, time)) return false;
      if (contain_fault() || !time.is_numeric()) return false;
      earliest = std::min(earliest, time.number());
    }
    begin = context_.after(earliest);
    return true;
  }

  double earliest_of(std::int64_t first) {
    if (double begin = 0; earliest_by_times(first, begin)) return begin;
    double begin = kNever;
    for_run(first, [&](const Ref<const Stream>& voice, const Context& context) {
      begin = std::min(begin, onset_of(*voice, context));
    });
    return begin;
  }

  /// On the audio thread it looks only so far in one block. A voice found late joins where it would be.
  std::int64_t in_sight() const {
    constexpr std::int64_t kLookAhead = 2048;
    return runtime().may_wait ? count_ : std::min(count_, surveyed_ + kLookAhead);
  }

  void survey(Score& score) {
    // Where there are few, or none can be moved in time, there is nothing to gain by asking first.
    const bool make_now = (function_->traits & kShifted) == 0 || count_ <= kRun;
    const std::int64_t limit = make_now ? count_ : in_sight();
    if (make_now && count_ > runtime().settings.max_voices) return VoiceCount::fail_too_many();
    for (; surveyed_ < limit && !failed(); surveyed_ += kRun) {
      if (make_now) {
        for_run(surveyed_, [&](Ref<const Stream> voice, const Context& context) {
          score.add(std::move(voice), context);
        });
        continue;
      }
      runs_.push_back({earliest_of(surveyed_), surveyed_});
      std::ranges::push_heap(runs_, std::greater());
    }
  }

  std::int64_t count_;
  Ref<const Function> function_;
  Context context_;
  std::int64_t surveyed_ = 0;
  Vector<Run> runs_;  // a heap, earliest first
};

constexpr Recipe kRepeated{
    .enter = [](Opening& opening, Score& score) { score.add(make<Repetition>(opening)); },
    .onset = [](Opening& opening) { return Repetition(opening).earliest(); }};

const Operation kSimrep(
    kFamily,
    {.signature = "simrep n:signal f:fn -> stream",
     .ends = "with the last of its voices",
     .help = "Plays `(f 0)` to `(f n-1)` together. Voices are made as their time nears, so n can be huge.",
     .example = "(simrep 8 (fn (i) (* 0.1 (at (* i 0.1) (note (+ c4 i) 0.2)))))",
     .run = stream_by<kRepeated, Holds::kExact>,
     .traits = kLate,
     .flags = kSameChance});

}  // namespace

Value sum_of_streams(const Call& call) {
  static constexpr Recipe kMixed{.enter = enter_voices, .onset = earliest_onset};
  static constexpr Recipe kFusable{.enter = enter_voices, .onset = earliest_onset, .lower = lower_sum};
  Ref<Applied> sum =
      pointwise_stream(call, !call.empty() && can_add_in_kernel(call) ? kFusable : kMixed, Needs::kValues);
  sum->endless = std::ranges::any_of(call, is_endless);
  return sum;
}

}  // namespace runnel::ops
