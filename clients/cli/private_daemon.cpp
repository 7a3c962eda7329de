#include "clients/cli/private_daemon.hpp"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstdlib>
#include <system_error>
#include <thread>

#include "clients/cli/connection.hpp"
#include "clients/cli/hand_over.hpp"

namespace runnel::cli {
namespace {

using namespace std::chrono_literals;

constexpr int kMillisecondsToStart = 30'000;
constexpr std::chrono::seconds kTimeToStop{10};
constexpr int kReadyDescriptor = 3;

struct Descriptor {
  explicit Descriptor(int opened) : number(opened) {
    if (number < 0) throw std::system_error(errno, std::generic_category(), "cannot start runneld");
  }
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() { close(number); }

  std::string read_some() const {
    std::array<char, 4096> bytes{};
    return {bytes.data(),
            static_cast<std::size_t>(std::max<ssize_t>(0, read(number, bytes.data(), bytes.size())))};
  }

  int number;
};

/// It gets a session of its own, so that Ctrl-C reaches only runnel, which then fades the sound out.
pid_t spawn(std::vector<std::string> command, const Descriptor& ready, const Descriptor& log) {
  std::vector<char*> words(command.size() + 1);
  for (std::size_t i = 0; i < command.size(); ++i) words[i] = command[i].data();

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, log.number, STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, log.number, STDERR_FILENO);
  posix_spawn_file_actions_adddup2(&actions, ready.number, kReadyDescriptor);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSID);
  pid_t process = 0;
  const int error = posix_spawnp(&process, words[0], &actions, &attributes, words.data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) throw missing_daemon_program(error);
  return process;
}

/// 0 if the daemon ends, or takes too long, before it has written its ports.
int await_port(const Descriptor& ready) {
  constexpr std::string_view kKey = "\"port\":";
  pollfd awaited{ready.number, POLLIN, 0};
  const std::string line = poll(&awaited, 1, kMillisecondsToStart) > 0 ? ready.read_some() : "";
  const std::size_t key = line.find(kKey);
  return key == std::string::npos ? 0 : std::stoi(line.substr(key + kKey.size()));
}

}  // namespace

PrivateDaemon::PrivateDaemon(const std::vector<std::string>& flags) {
  std::vector<std::string> command{
      daemon_program(), "--port", "0", "--ready-fd", std::to_string(kReadyDescriptor), "--exit-with-parent"};
  command.insert(command.end(), flags.begin(), flags.end());
  // Its log would repeat the faults that runnel shows, so it is read only after a failed start.
  const Descriptor log(memfd_create("runneld.log", MFD_CLOEXEC));
  std::array<int, 2> ends{};
  const Descriptor ready(pipe2(ends.data(), O_CLOEXEC) == 0 ? ends[0] : -1);
  process_ = spawn(std::move(command), Descriptor(ends[1]), log);
  address_.port = await_port(ready);
  if (address_.port != 0) return;

  stop();
  lseek(log.number, 0, SEEK_SET);
  const std::string words = log.read_some();
  throw ConnectionError("the private daemon did not start. " +
                        words.substr(0, words.find_last_not_of('\n') + 1));
}

void PrivateDaemon::stop() const {
  kill(process_, SIGTERM);
  const auto deadline = std::chrono::steady_clock::now() + kTimeToStop;
  while (waitpid(process_, nullptr, WNOHANG) == 0) {
    if (std::chrono::steady_clock::now() > deadline) kill(process_, SIGKILL);
    std::this_thread::sleep_for(2ms);
  }
}

}  // namespace runnel::cli
