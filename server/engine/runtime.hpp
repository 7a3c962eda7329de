#pragma once

#include <algorithm>
#include <array>
#include <csetjmp>
#include <cstdint>

#include "server/engine/heap.hpp"
#include "server/engine/moment.hpp"
#include "server/engine/notice.hpp"
#include "server/engine/settings.hpp"
#include "server/engine/text.hpp"

namespace runnel::dsp {
class Crew;
}

namespace runnel::engine {

class Controls;
class Host;
class Object;
class Probe;
struct Globals;
struct StateIndex;

/// A fault is a flag, not an exception. While it is set every stream ends and every call returns at once,
/// so that code needs to look only before it does something costly.
enum class Fault : std::uint8_t {
  kNone,
  kVoice,  // the nearest mixer drops the voice and goes on
  kSlot,   // the whole performance stops
};

/// All that a performance's code can reach. It belongs to whichever thread owns the performance.
struct Runtime {
  Runtime(Pool& pool, Controls& live_controls, Host& own_host, const Settings& chosen)
      : heap(pool, chosen.max_bytes), controls(live_controls), host(own_host), settings(chosen) {}

  Heap heap;
  Controls& controls;
  Host& host;
  const Settings settings;
  dsp::Crew* crew = nullptr;  // more threads for an offline render
  Globals* globals = nullptr;
  Object* kernels = nullptr;     // the cache of compiled kernels, made on first use
  std::uint64_t media_hash = 0;  // of the sounds loaded ahead
  StateIndex* states = nullptr;
  Probe* probe = nullptr;  // only while someone is looking

  // A piece that plays notes is not crossfaded as a whole: its notes ring out, and only the rest fades.
  bool released = false;         // it has been replaced, and starts nothing more
  std::int64_t fade_frames = 0;  // for that rest: in during the first block, or out once released
  bool fading_in = false;
  Site advance_site = ~Site{0};  // the sequence that is asked to go on to its next part in this block

  Moment moment;
  std::uint64_t block = 0;       // counts the blocks pulled from the top
  int frames = 0;                // of this block
  int offset = 0;                // of the element being made, in frames after `moment.frame`
  std::int64_t first_frame = 0;  // the engine's frame when the performance began
  std::uint64_t chance = 0;      // the seed for chance that is drawn while evaluating
  bool may_wait = true;          // false on the audio thread
  bool tracing = false;          // a function is being tried on stand-ins, and faults are not reported
  bool skipping = false;         // what is being made will not be heard
  int voices = 0;
  Site site = 0;

  std::int64_t fuel = 0;
  std::int64_t refundable = 0;  // voices within voices would otherwise earn refunds without end
  double last_progress = 0;     // in seconds; used only where waiting is allowed
  bool progressed = false;
  const std::byte* stack_limit = nullptr;

  Fault fault = Fault::kNone;
  Notice cause;  // of `fault`
  bool has_suspect = false;
  Site suspect = 0;  // where a number that is not finite was first made in this block

  // Running out of memory jumps here. That is safe because the heap is then dropped whole, and no code
  // between here and an allocation owns anything outside it.
  std::jmp_buf escape{};

  int disposal_depth = 0;
  Object* doomed = nullptr;  // objects whose disposal was put off to keep the stack shallow

  std::array<Notice, 32> notices;
  std::size_t notices_posted = 0;
  std::size_t notices_taken = 0;
  std::size_t notices_lost = 0;
  std::array<std::uint64_t, 64> said{};  // the sites that have complained lately, so that each does so once

  /// Queues a notice. A complaint about a site that has just complained is left out.
  void post(const Notice& notice);
  bool refuel();
};

inline thread_local constinit Runtime* current_runtime = nullptr;

inline Runtime& runtime() { return *current_runtime; }
inline bool failed() { return runtime().fault != Fault::kNone; }

/// A notice about the current site and time.
template <class... Words>
Notice make_notice(Notice::Kind kind, const Words&... words) {
  Notice notice{.kind = kind, .site = runtime().site, .frame = runtime().moment.frame + runtime().offset};
  FixedWriter writer(notice.characters);
  (writer << ... << words);
  notice.length = static_cast<std::uint16_t>(writer.text().size());
  return notice;
}

template <class... Words>
[[gnu::cold, gnu::noinline]] void raise(Fault fault, const Words&... words) {
  if (failed()) return;  // the first cause is the true one
  runtime().fault = fault;
  if (!runtime().tracing) runtime().cause = make_notice(Notice::Kind::kSlotFault, words...);
}

/// Stops the current voice, for a mistake in the piece.
template <class... Words>
void fail(const Words&... words) {
  raise(Fault::kVoice, words...);
}

template <class... Words>
[[gnu::cold, gnu::noinline]] void warn(const Words&... words) {
  runtime().post(make_notice(Notice::Kind::kWarning, words...));
}

inline constexpr std::string_view kNotFinite =
    "this made a number that is not finite, as 0/0 or an overflow does";

/// After working on one voice: reports and clears a fault that concerns only it. True if there was one.
bool contain_fault();

/// Charges for work, where one step is about one call. False when work must stop.
inline bool spend(std::int64_t steps = 1) {
  Runtime& state = runtime();
  state.fuel -= steps;
  return state.fault == Fault::kNone && (state.fuel >= 0 || state.refuel());
}

/// Gives back what was spent since the fuel stood at `before`, up to `allowance`: work that delivers
/// sound is load, not a runaway.
inline void refund(std::int64_t before, std::int64_t allowance) {
  Runtime& state = runtime();
  if (state.fuel >= before || state.skipping) return;
  const std::int64_t steps = std::min({before - state.fuel, allowance, state.refundable});
  state.fuel += steps;
  state.refundable -= steps;
}

void fail_too_deep();

/// False, with a fault, when recursing further could overflow the stack.
inline bool descend() {
  if (static_cast<const std::byte*>(__builtin_frame_address(0)) > runtime().stack_limit) return true;
  fail_too_deep();
  return false;
}

/// A steady clock, which Linux reads without a system call.
double seconds_now();

[[noreturn]] void run_out_of_memory();

inline void* allocate(std::size_t bytes) {
  void* memory = runtime().heap.allocate(bytes);
  if (memory == nullptr) run_out_of_memory();
  return memory;
}

inline void deallocate(void* memory, std::size_t bytes) { runtime().heap.free(memory, bytes); }

/// Gives a variable another value until the end of the scope.
template <class T>
class Scoped {
 public:
  Scoped(T& variable, T value) : variable_(variable), before_(variable) { variable = value; }
  ~Scoped() { variable_ = before_; }
  Scoped(const Scoped&) = delete;
  Scoped& operator=(const Scoped&) = delete;

 private:
  T& variable_;
  T before_;
};

/// Faults in this scope are reported at `site`.
struct AtSite : Scoped<Site> {
  explicit AtSite(Site site) : Scoped(runtime().site, site) {}
};

/// What is pulled in this scope sounds `frames` later in the block; live inputs and effects need to know.
struct Later : Scoped<int> {
  explicit Later(int frames) : Scoped(runtime().offset, runtime().offset + frames) {}
};

}  // namespace runnel::engine
