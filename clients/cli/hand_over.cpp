#include "clients/cli/hand_over.hpp"

#include <unistd.h>

#include <cerrno>
#include <filesystem>

namespace runnel::cli {

std::string daemon_program() {
  std::error_code error;
  const std::string beside = std::filesystem::read_symlink("/proc/self/exe", error).parent_path() / "runneld";
  return access(beside.c_str(), F_OK) == 0 && !error ? beside : "runneld";
}

Error missing_daemon_program(int error) {
  return Error("cannot run runneld, which belongs beside runnel or on PATH: " +
               std::generic_category().message(error));
}

void hand_over(char** words) {
  std::string program = daemon_program();
  words[0] = program.data();
  execvp(words[0], words);
  throw missing_daemon_program(errno);
}

}  // namespace runnel::cli
