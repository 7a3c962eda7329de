#include "server/world/sounds.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <sstream>
#include <thread>

#include "server/audio/resident_sound.hpp"
#include "server/world/socket.hpp"
#include "shared/error.hpp"

namespace runnel::world {
namespace {

constexpr std::string_view kSpeech = "speech\n";

/// A file in memory. Unlike a pipe, it never leaves either process waiting for the other.
struct Scratch {
  explicit Scratch(std::string_view bytes = {}) : file(memfd_create("speech", MFD_CLOEXEC)) {
    if (pwrite(file.get(), bytes.data(), bytes.size(), 0) != std::ssize(bytes)) throw Error(system_problem());
  }

  std::string bytes() const {
    std::string all(lseek(file.get(), 0, SEEK_END), '\0');
    all.resize(std::max<ssize_t>(pread(file.get(), all.data(), all.size(), 0), 0));
    return all;
  }

  Socket file;
};

pid_t start_espeak(std::string voice, std::string speed,
                   const std::array<const Scratch*, 3>& standard_files) {
  std::array<std::string, 9> command{"espeak-ng",      "--stdin", "--stdout",      "-b", "1", "-v",
                                     std::move(voice), "-s",      std::move(speed)};
  std::array<char*, command.size() + 1> words{};
  for (std::size_t i = 0; i < command.size(); ++i) words[i] = command[i].data();
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  for (int i = 0; i < std::ssize(standard_files); ++i)
    posix_spawn_file_actions_adddup2(&actions, standard_files[i]->file.get(), i);
  pid_t process = 0;
  const int error = posix_spawnp(&process, words[0], &actions, nullptr, words.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) throw Error("cannot run espeak-ng: install espeak-ng");
  return process;
}

bool succeeds(pid_t process, const GiveUp& give_up) {
  constexpr double kLongestSeconds = 30;
  const double start = time_of_day();
  int status = 0;
  while (waitpid(process, &status, WNOHANG) == 0) {
    if (give_up() || time_of_day() - start > kLongestSeconds) kill(process, SIGKILL);
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
  return status == 0;
}

/// The name is lines: the voice, the speed, and then the text, which never becomes part of a command.
std::string speak(std::string_view name, const GiveUp& give_up) {
  constexpr std::size_t kLongestText = 4096;
  std::istringstream lines{std::string(name)};
  std::string voice;
  std::string speed;
  std::getline(std::getline(lines, voice), speed);
  std::string text(std::istreambuf_iterator<char>(lines), {});
  if (text.size() > kLongestText)
    throw Error(fmt::format("the text is past the limit of {} bytes", kLongestText));
  const auto is_plain = [](unsigned char c) {
    return std::isalnum(c) != 0 || c == '-' || c == '+' || c == '_';
  };
  if (voice.empty() || !std::ranges::all_of(voice, is_plain))
    throw Error("a voice has a name such as en, de or en-us+f3");
  // A control character or [[ would be a command to espeak-ng.
  std::ranges::replace_if(text, [](unsigned char c) { return c < ' ' || c == '['; }, ' ');
  const Scratch input(text + " \n");
  const Scratch output;
  const Scratch errors;
  if (succeeds(start_espeak(voice, speed, {&input, &output, &errors}), give_up)) return output.bytes();
  const std::string said = errors.bytes();
  throw Error(
      fmt::format("espeak-ng failed with the voice \"{}\": {}", voice, said.substr(0, said.find('\n'))));
}

}  // namespace

bool names_outside_sound(std::string_view name) {
  return name.starts_with(kSpeech) || name.starts_with("http://") || name.starts_with("https://");
}

audio::SoundPointer load_outside_sound(const World& world, const std::string& name, std::size_t most_bytes,
                                       const GiveUp& give_up) {
  const bool is_speech = name.starts_with(kSpeech);
  const std::string label = is_speech ? "speech" : name;
  std::string bytes;
  try {
    bytes = is_speech ? speak(name.substr(kSpeech.size()), give_up)
                      : fetch(world.permissions(), name, most_bytes, give_up);
  } catch (const Error& error) {
    throw Error(label + ": " + error.what());
  }
  audio::SoundFile file = audio::SoundFile::from_bytes(bytes, label, world.format().rate);
  if (audio::decoded_bytes(file) > most_bytes)
    throw Error(
        fmt::format("{}: the sound is past the limit of {} MiB (--max-fetched)", label, most_bytes >> 20U));
  return std::make_shared<audio::ResidentSound>(std::move(file));
}

}  // namespace runnel::world
