#include "server/engine/runtime.hpp"

#include <chrono>
#include <ctime>

#include "server/engine/host.hpp"
#include "shared/hash.hpp"

namespace runnel::engine {

void Runtime::post(const Notice& notice) {
  if (notice.kind == Notice::Kind::kVoiceFault || notice.kind == Notice::Kind::kWarning) {
    const std::uint64_t key = hash_pair(notice.site, static_cast<std::uint64_t>(notice.kind));
    std::uint64_t& earlier = said[key % said.size()];
    if (earlier == key) return;
    earlier = key;
  }
  // The last place is kept for the fault that ends the performance.
  const std::size_t room = notices.size() - (notice.kind == Notice::Kind::kSlotFault ? 0 : 1);
  if (notices_posted - notices_taken < room) {
    notices[notices_posted++ % notices.size()] = notice;
  } else {
    ++notices_lost;
  }
}

bool Runtime::refuel() {
  if (!may_wait || tracing) {
    raise(Fault::kSlot,
          "out of fuel: this did too much work in one block without making sound. Look for endless "
          "recursion, a cycle of an empty stream, or a filter that never matches");
    return false;
  }
  // The thread's own time, so that a busy machine does not make honest work look endless.
  timespec spent{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &spent);
  const double now = static_cast<double>(spent.tv_sec) + 1e-9 * static_cast<double>(spent.tv_nsec);
  if (progressed) last_progress = now;
  progressed = false;
  if (host.cancelled()) {
    raise(Fault::kSlot, "cancelled");
  } else if (now - last_progress > settings.patience_seconds) {
    raise(Fault::kSlot, "no progress for ", settings.patience_seconds,
          " seconds (--patience). Look for endless recursion, a cycle of an empty stream, a filter that "
          "never matches, "
          "or an endless stream where a finite one is needed");
  }
  constexpr std::int64_t kStepsBetweenLooks = 20'000;
  fuel = kStepsBetweenLooks;
  refundable = 4 * kStepsBetweenLooks;
  return fault == Fault::kNone;
}

bool contain_fault() {
  Runtime& state = runtime();
  if (state.fault != Fault::kVoice || state.tracing) return false;
  state.cause.kind = Notice::Kind::kVoiceFault;
  state.post(state.cause);
  state.fault = Fault::kNone;
  return true;
}

void fail_too_deep() {
  raise(Fault::kSlot,
        "recursion is too deep. To recurse for ever, put the call in tail position: last in a function, "
        "a seq or a cons");
}

double seconds_now() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

void run_out_of_memory() {
  Runtime& state = runtime();
  state.fault = Fault::kSlot;
  state.cause = make_notice(
      Notice::Kind::kSlotFault, "out of memory: the pool could give no more to this piece, which holds ",
      state.heap.held_bytes() >> 20U, " MiB and may have ", state.heap.max_bytes() >> 20U,
      " MiB. Look for an endless stream where a finite one is needed");
  std::longjmp(state.escape, 1);
}

}  // namespace runnel::engine
