#include "server/audio/priority.hpp"

#include <pthread.h>
#include <sched.h>
#include <sys/mman.h>

#include <filesystem>
#include <string>

namespace runnel::audio {

void ask_for_realtime() {
  const sched_param wanted{.sched_priority = kAudioPriority};
  pthread_setschedparam(pthread_self(), SCHED_FIFO, &wanted);
}

bool has_realtime_thread() {
  std::error_code error;
  for (std::filesystem::directory_iterator task("/proc/self/task", error); task != end(task);
       task.increment(error)) {
    const int policy = sched_getscheduler(std::stoi(task->path().filename())) & ~SCHED_RESET_ON_FORK;
    if (policy == SCHED_FIFO || policy == SCHED_RR) return true;
  }
  return false;
}

// With MCL_FUTURE, reaching the limit later would make allocations fail in the middle of a show.
bool lock_memory() { return mlockall(MCL_CURRENT | MCL_ONFAULT) == 0; }

}  // namespace runnel::audio
