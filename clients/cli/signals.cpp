#include "clients/cli/signals.hpp"

#include <atomic>
#include <csignal>

namespace runnel::cli {
namespace {

std::atomic<int> noted{0};

}  // namespace

void catch_signals() {
  struct sigaction action{};
  action.sa_handler = [](int signal) { noted = signal; };
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);
  const bool under_nohup = std::signal(SIGHUP, SIG_IGN) == SIG_IGN;
  if (!under_nohup) sigaction(SIGHUP, &action, nullptr);
}

void check_signals() {
  if (const int signal = noted.exchange(0)) throw Interrupted{signal};
}

}  // namespace runnel::cli
