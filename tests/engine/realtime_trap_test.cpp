#include "tests/support/realtime_trap.hpp"

#include <gtest/gtest-spi.h>
#include <gtest/gtest.h>
#include <unistd.h>

#include <memory>
#include <mutex>
#include <vector>

namespace runnel::tests {
namespace {

template <typename Work>
void trapped(Work work) {
  const RealtimeTrap trap;
  work();
}

TEST(RealtimeTrap, CatchesAllocatingFreeingAndLocking) {
  if (!RealtimeTrap::sees_library_calls()) GTEST_SKIP();
  std::vector<int> numbers;
  std::mutex mutex;
  EXPECT_NONFATAL_FAILURE(trapped([&] { numbers.resize(100); }), "malloc");
  EXPECT_NONFATAL_FAILURE(trapped([&] { numbers = std::vector<int>(); }), "free");
  EXPECT_NONFATAL_FAILURE(trapped([&] { const std::lock_guard lock(mutex); }), "pthread_mutex_lock");
}

TEST(RealtimeTrap, CatchesASystemCallAndLetsItThrough) {
  if (!RealtimeTrap::sees_system_calls()) GTEST_SKIP();
  pid_t process = 0;
  EXPECT_NONFATAL_FAILURE(trapped([&] { process = getpid(); }), "a system call");
  EXPECT_EQ(process, getpid());
}

}  // namespace
}  // namespace runnel::tests
