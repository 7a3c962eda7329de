#include "server/control/journal/file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <unistd.h>

#include <cstring>
#include <filesystem>
#include <fstream>
#include <sstream>

#include "protocol/json.hpp"
#include "protocol/request.hpp"
#include "server/control/journal/secrets.hpp"
#include "server/control/log.hpp"
#include "shared/encoding.hpp"

namespace runnel::control {
namespace {

namespace fs = std::filesystem;
using nlohmann::json;

constexpr std::chrono::milliseconds kWriteEvery{50};
constexpr std::size_t kDeepestRecord = 8;
constexpr std::string_view kNotOne = "it is not a file that runneld --journal wrote";
constexpr std::string_view kSignature = R"("runnel-journal")";

[[noreturn]] void fail(const char* verb, const std::string& path, std::string_view cause) {
  throw Error(fmt::format("cannot {} the journal \"{}\": {}", verb, path, cause));
}

std::string bytes_of(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  if (!file) fail("read", path, std::strerror(errno));
  std::ostringstream bytes;
  bytes << file.rdbuf();
  return std::move(bytes).str();
}

bool is_journal(const std::string& path) {
  std::string start(4096, '\0');
  std::ifstream(path).read(start.data(), std::ssize(start));
  std::erase(start, '\0');  // of UTF-16
  return start.find(kSignature) < start.find_first_of("\r\n", start.find('{'));
}

/// In UTF-8, however it has been saved since.
std::string text_of(std::string_view bytes, const std::string& path) {
  // A crash can cut a character in two, which must not make all the rest look like another encoding.
  const bool as_written = bytes.starts_with("{\"");
  while (as_written && static_cast<signed char>(bytes.back()) <= 0) bytes.remove_suffix(1);
  try {
    return decode_text(bytes, path);
  } catch (const Error&) {
    if (!is_journal(path)) fail("read", path, kNotOne);  // a power cut can leave zeros in it
  }
  return std::string(bytes);
}

/// Blank, or a note or a fence that someone has put in.
bool holds_no_record(std::string_view line) {
  line.remove_prefix(std::min(line.find_first_not_of(" \t"), line.size()));
  return line.empty() || line.starts_with('#') || line.starts_with("//") || line.starts_with("```");
}

/// What `read_journal` takes of a text, such that a record may follow.
std::string whole_lines(std::string text) {
  const std::size_t last = text.find_last_of("\r\n") + 1;
  if (json::accept(std::string_view(text).substr(last))) return std::move(text) + "\n";
  text.resize(last);
  return text;
}

void write_all(int descriptor, std::string_view left) {
  while (!left.empty()) {
    const ssize_t written = write(descriptor, left.data(), left.size());
    if (written < 0) throw Error(std::strerror(errno));
    left.remove_prefix(written);
  }
}

std::string free_name_after(const std::string& path) {
  int number = 1;
  while (fs::exists(fmt::format("{}.{}", path, number))) ++number;
  return fmt::format("{}.{}", path, number);
}

void check_version(const json& header, const std::string& path) {
  const json version = header.value("version", json());
  if (version == kJournalVersion) return;
  fail("read", path,
       fmt::format("it is of version {}, and this Runnel reads version {}", version.dump(), kJournalVersion));
}

}  // namespace

std::vector<JournalRun> read_journal(const std::string& path) {
  const std::string text = text_of(bytes_of(path), path);
  std::vector<JournalRun> runs;
  std::size_t number = 0;
  for (std::size_t begin = 0, end = 0; begin < text.size(); begin = end + 1) {
    end = std::min(text.find_first_of("\r\n", begin), text.size());
    const std::string_view line = std::string_view(text).substr(begin, end - begin);
    if (text.compare(end, 2, "\r\n") == 0) ++end;
    ++number;
    json record = json::object();
    try {
      if (!holds_no_record(line)) record = protocol::parse_json(line, "", kDeepestRecord);
      if (!record.is_object()) throw Error("expected an object");
    } catch (const Error& error) {
      if (runs.empty() || end == text.size()) break;
      fail("read", path, fmt::format("line {} is damaged: {}", number, error.what()));
    }
    if (record.value("type", json()) == "runnel-journal") {
      check_version(record, path);
      runs.push_back({number, {}});
    }
    if (runs.empty() && !record.empty()) break;
    if (!runs.empty()) runs.back().records.push_back(std::move(record));
  }
  if (runs.empty()) fail("read", path, kNotOne);
  return runs;
}

JournalFile::JournalFile(std::string path, bool continued) : path_(std::move(path)) {
  open_alone();
  if (fs::is_regular_file(path_) && fs::file_size(path_) > 0) {
    if (!is_journal(path_)) fail("write", path_, "another kind of file has that name");
    continued ? make_ready_to_append() : start_afresh();
  }
  ticker_.emplace(kWriteEvery, [this] { write_waiting(); });
}

JournalFile::~JournalFile() {
  ticker_.reset();
  write_waiting();
  close(descriptor_);
}

void JournalFile::open_alone() {
  descriptor_ = open(path_.c_str(), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666);
  if (descriptor_ < 0) fail("write", path_, std::strerror(errno));
  if (flock(descriptor_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
    fail("write", path_, "another daemon is writing it");
}

std::string JournalFile::move_aside() {
  std::string aside = free_name_after(path_);
  fs::rename(path_, aside);
  log_info(fmt::format("the earlier journal is now {}", aside));
  close(descriptor_);
  open_alone();
  return aside;
}

void JournalFile::start_afresh() {
  std::error_code there_are_none;
  fs::rename(secrets_path(path_), secrets_path(move_aside()), there_are_none);
}

/// One that was saved in another encoding goes on in a copy.
void JournalFile::make_ready_to_append() {
  const std::string bytes = bytes_of(path_);
  const std::string text = whole_lines(text_of(bytes, path_));
  if (bytes.starts_with(text)) return fs::resize_file(path_, text.size());
  move_aside();
  try {
    write_all(descriptor_, text);
  } catch (const Error& error) {
    fail("write", path_, error.what());
  }
}

void JournalFile::add_later(std::function<json()> make) {
  const std::lock_guard lock(mutex_);
  waiting_.push_back(std::move(make));
}

void JournalFile::add(json record) {
  add_later([record = std::move(record)]() mutable { return std::move(record); });
}

std::optional<std::string> JournalFile::take_problem() {
  const std::lock_guard lock(mutex_);
  return std::exchange(problem_, std::nullopt);
}

void JournalFile::write_waiting() {
  std::unique_lock lock(mutex_);
  const auto makers = std::exchange(waiting_, {});
  lock.unlock();
  if (broken_) return;
  try {
    std::string text;
    for (const auto& make : makers) text += protocol::to_text(make()) + "\n";
    write_all(descriptor_, text);
  } catch (const std::exception& error) {
    broken_ = true;
    lock.lock();
    problem_ = fmt::format("the journal \"{}\" has stopped: {}", path_, error.what());
  }
}

}  // namespace runnel::control
