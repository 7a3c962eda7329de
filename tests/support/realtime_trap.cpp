#include "tests/support/realtime_trap.hpp"

#include <dlfcn.h>
#include <gtest/gtest.h>
#include <pthread.h>
#include <sys/prctl.h>
#include <ucontext.h>

#include <cerrno>
#include <csignal>
#include <cstdlib>

#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define RUNNEL_SANITIZED
#endif

namespace runnel::tests {
namespace {

thread_local bool armed = false;
thread_local const char* first_offence = nullptr;
thread_local long long system_call_number = -1;
// The kernel reads this before each system call of the thread, and raises SIGSYS instead when it is 1.
thread_local volatile char blocking_system_calls = 0;
const bool aborts = std::getenv("RUNNEL_TRAP_ABORTS") != nullptr;

[[maybe_unused]] void offend(const char* what) {
  if (!armed) return;
  armed = false;
  blocking_system_calls = 0;
  first_offence = what;
  if (aborts) std::abort();
}

#if defined(__x86_64__) && defined(PR_SET_SYSCALL_USER_DISPATCH) && !defined(RUNNEL_SANITIZED)
void on_system_call(int /*signal*/, siginfo_t* info, void* context) {
  system_call_number = info->si_syscall;
  offend("a system call");
  // Step back over the two-byte instruction, so that the call is made after all.
  auto& registers = static_cast<ucontext_t*>(context)->uc_mcontext.gregs;
  registers[REG_RIP] -= 2;
  registers[REG_RAX] = info->si_syscall;
}

bool watch_system_calls() {
  struct sigaction action{};
  action.sa_sigaction = on_system_call;
  action.sa_flags = SA_SIGINFO;
  sigaction(SIGSYS, &action, nullptr);
  return prctl(PR_SET_SYSCALL_USER_DISPATCH, PR_SYS_DISPATCH_ON, 0, 0, &blocking_system_calls) == 0;
}
#else
bool watch_system_calls() { return false; }
#endif

}  // namespace

bool RealtimeTrap::sees_system_calls() {
  thread_local const bool watching = watch_system_calls();
  return watching;
}

RealtimeTrap::RealtimeTrap() {
  first_offence = nullptr;
  system_call_number = -1;
  blocking_system_calls = sees_system_calls() ? 1 : 0;
  armed = true;
}

RealtimeTrap::~RealtimeTrap() {
  armed = false;
  blocking_system_calls = 0;
  if (first_offence == nullptr) return;
  ADD_FAILURE() << "not real-time safe: " << first_offence
                << (system_call_number < 0 ? "" : ", number " + std::to_string(system_call_number));
}

}  // namespace runnel::tests

#ifdef RUNNEL_SANITIZED

bool runnel::tests::RealtimeTrap::sees_library_calls() { return false; }

#else

bool runnel::tests::RealtimeTrap::sees_library_calls() { return true; }

// These take the place of the C library's functions throughout the test executable.

#define RUNNEL_TRAP_ALLOCATION(name, original, parameters, arguments) \
  extern "C" void* original parameters;                               \
  extern "C" void* name parameters noexcept {                         \
    runnel::tests::offend(#name);                                     \
    return original arguments;                                        \
  }

RUNNEL_TRAP_ALLOCATION(malloc, __libc_malloc, (size_t size), (size))
RUNNEL_TRAP_ALLOCATION(calloc, __libc_calloc, (size_t count, size_t size), (count, size))
RUNNEL_TRAP_ALLOCATION(realloc, __libc_realloc, (void* old, size_t size), (old, size))
RUNNEL_TRAP_ALLOCATION(aligned_alloc, __libc_memalign, (size_t alignment, size_t size), (alignment, size))

extern "C" int posix_memalign(void** result, size_t alignment, size_t size) noexcept {
  *result = aligned_alloc(alignment, size);
  return *result == nullptr ? ENOMEM : 0;
}

extern "C" void __libc_free(void* memory);
extern "C" void free(void* memory) noexcept {
  if (memory != nullptr) runnel::tests::offend("free");
  __libc_free(memory);
}

#define RUNNEL_TRAP_LOCK(name, Lock)                                                   \
  extern "C" int name(Lock* lock) noexcept {                                           \
    runnel::tests::offend(#name);                                                      \
    static auto* original = reinterpret_cast<int (*)(Lock*)>(dlsym(RTLD_NEXT, #name)); \
    return original(lock);                                                             \
  }

RUNNEL_TRAP_LOCK(pthread_mutex_lock, pthread_mutex_t)
RUNNEL_TRAP_LOCK(pthread_mutex_trylock, pthread_mutex_t)
RUNNEL_TRAP_LOCK(pthread_rwlock_rdlock, pthread_rwlock_t)
RUNNEL_TRAP_LOCK(pthread_rwlock_wrlock, pthread_rwlock_t)

#endif
