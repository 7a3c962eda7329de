#include "server/ops/world/pump.hpp"

#include <boost/context/fiber.hpp>

namespace runnel::ops {
namespace {

namespace context = boost::context;

constexpr std::size_t kStackBytes = std::size_t{192} << 10U;
constexpr std::size_t kStackMargin = std::size_t{96} << 10U;  // for what runs between two calls of `descend`

// What one pump may spend on news in a block, and what it always leaves to the rest of the piece.
constexpr std::int64_t kFuelForNews = 2000;
constexpr std::int64_t kFuelForNewsInAFrame = 40;
constexpr std::int64_t kFuelLeftOver = 20'000;

thread_local constinit Fiber* running = nullptr;

/// The fiber's owner frees the stack.
struct LentStack {
  static void deallocate(context::stack_context& /*stack*/) noexcept {}
};

}  // namespace

class Fiber final : public Object {
 public:
  Fiber(Ref<const Stream> stream, Context context)
      : stream_(std::move(stream)), context_(std::move(context)) {}
  Fiber(const Fiber&) = delete;

  /// A fault makes all that was set aside return, and so let go of what it holds.
  ~Fiber() override {
    if (inside_) {
      const Scoped unwinding(runtime().fault, Fault::kSlot);
      resume();
    }
    if (stack_ != nullptr) deallocate(stack_, kStackBytes);
  }

  Pump::Outcome next(Value& out) {
    if (ended_ || failed()) return Pump::Outcome::kEnded;
    // A stack that a worker had begun could not safely be taken up by the audio thread.
    const bool on_worker = runtime().may_wait && !runtime().settings.offline;
    if (frame_now() < wake_ || on_worker || busy_) return Pump::Outcome::kNotYet;
    if (stack_ == nullptr) begin();
    resume();
    if (ended_) return Pump::Outcome::kEnded;
    if (!std::exchange(has_element_, false)) return Pump::Outcome::kNotYet;
    out = std::move(element_);
    return std::exchange(has_news, false) ? Pump::Outcome::kNews : Pump::Outcome::kMade;
  }

  std::int64_t wake() const { return wake_; }

  // The rest is called on the fiber.

  bool wait_until(std::int64_t frame) {
    wake_ = std::max(frame, frame_now() + 1);
    return step_out();
  }

  bool has_done_enough() const {
    const Runtime& state = runtime();
    return !state.may_wait &&
           (state.fuel < kFuelLeftOver ||
            spent_ + fuel_at_entry_ - state.fuel > kFuelForNews + kFuelForNewsInAFrame * state.frames);
  }

  bool has_news = false;

 private:
  void begin() {
    stack_ = static_cast<std::byte*>(allocate(kStackBytes));
    context::stack_context stack;
    stack.size = kStackBytes;
    stack.sp = stack_ + kStackBytes;
    inside_ = context::fiber(std::allocator_arg, context::preallocated(stack.sp, stack.size, stack),
                             LentStack(), [this](context::fiber&& caller) {
                               outside_ = std::move(caller);
                               if (setjmp(escape_) == 0) {
                                 play();
                               } else {
                                 out_of_memory_ = true;
                               }
                               ended_ = true;
                               return std::move(outside_);
                             });
  }

  void play() {
    std::swap(runtime().escape, escape_);
    // A peer's unfit message must not stop the music: the fault is reported, and the stream begins again.
    do {
      has_news = false;
      Source source(stream_, context_);
      while ((has_element_ = source.next(element_)) && step_out()) {
      }
    } while (has_news && contain_fault());
  }

  bool step_out() {
    if (failed()) return false;
    const Scoped site(runtime().site, runtime().site);
    const Scoped chance(runtime().chance, runtime().chance);
    outside_ = std::move(outside_).resume();
    std::swap(runtime().escape, escape_);
    return !failed();
  }

  /// Scopes that were left open on the fiber must not leak out of it.
  void resume() {
    Runtime& state = runtime();
    if (std::exchange(block_, state.block) != state.block) spent_ = 0;
    fuel_at_entry_ = state.fuel;
    {
      const Scoped busy(busy_, true);
      const Scoped current(running, this);
      const Scoped<const std::byte*> limit(state.stack_limit, stack_ + kStackMargin);
      const Scoped<Probe*> probe(state.probe, nullptr);
      const Scoped offset(state.offset, state.offset);
      const Scoped site(state.site, state.site);
      const Scoped chance(state.chance, state.chance);
      const Scoped skipping(state.skipping, state.skipping);
      const Scoped released(state.released, false);
      const Scoped fading_in(state.fading_in, false);
      inside_ = std::move(inside_).resume();
      std::swap(state.escape, escape_);
    }
    spent_ += fuel_at_entry_ - state.fuel;
    if (out_of_memory_) run_out_of_memory();
  }

  Ref<const Stream> stream_;
  Context context_;
  std::byte* stack_ = nullptr;
  context::fiber inside_;
  context::fiber outside_;
  std::jmp_buf escape_{};  // for the side that is not running: no jump may cross from one stack to another
  Value element_;
  std::int64_t wake_ = 0;
  std::uint64_t block_ = 0;
  std::int64_t fuel_at_entry_ = 0;
  std::int64_t spent_ = 0;
  bool has_element_ = false;
  bool busy_ = false;
  bool ended_ = false;
  bool out_of_memory_ = false;
};

Pump::Pump(const Value& stream, const Context& context) {
  if ((stream.traits() & kLive) != 0) {
    fiber_ = make<Fiber>(to_stream(stream), context);
  } else {
    source_ = Source(stream, context);
  }
}

Pump::Pump(const Pump& other) = default;
Pump::~Pump() = default;

Pump::Outcome Pump::next(Value& out) {
  if (fiber_) return fiber_->next(out);
  return source_.next(out) ? Outcome::kMade : Outcome::kEnded;
}

int Pump::quiet_frames(int most) const {
  return fiber_ ? static_cast<int>(std::clamp<std::int64_t>(fiber_->wake() - frame_now(), 1, most)) : 1;
}

const void* running_fiber() { return running; }
bool wait_until(std::int64_t frame) { return running->wait_until(frame); }
bool wait_for_next_block() { return wait_until(runtime().moment.frame + runtime().frames); }
bool make_way_for_news() {
  return running == nullptr || !running->has_done_enough() || wait_for_next_block();
}

void note_news() {
  if (running != nullptr) running->has_news = true;
}

}  // namespace runnel::ops
