#include "server/control/feeds.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <nlohmann/json.hpp>
#include <sstream>
#include <thread>
#include <vector>

#include "protocol/json.hpp"
#include "server/engine/runtime.hpp"
#include "server/engine/sound.hpp"
#include "server/world/element.hpp"
#include "shared/encoding.hpp"
#include "shared/error.hpp"
#include "shared/hash.hpp"

namespace runnel::control {
namespace {

using engine::Feed;
using nlohmann::json;
using world::Words;

constexpr std::size_t kDeepestLine = 64;
constexpr double kSecondsUntilGone = 2;
constexpr double kSecondsUntilAbandoned = 60;

bool flag(const json& request, const char* name) {
  const auto found = request.find(name);
  if (found == request.end() || found->is_null()) return false;
  if (!found->is_boolean()) throw Error(fmt::format("feed: \"{}\" must be true or false", name));
  return found->get<bool>();
}

/// The elements of one request, all checked before any is pushed.
class Delivery {
 public:
  Delivery() = default;
  explicit Delivery(const json& request) : ends_(flag(request, "end")) {
    const bool frames = flag(request, "frames");
    const auto values = request.find("values");
    if (values == request.end() || values->is_null()) return;
    if (!values->is_array()) throw Error("feed: \"values\" must be a list");
    for (std::size_t i = 0; i < values->size(); ++i) {
      try {
        world::append_element((*values)[i], {.frames = frames}, words_);
      } catch (const Error& error) {
        throw Error(fmt::format("feed: element {} {}", i, error.what()));
      }
    }
  }

  bool done() const { return sent_ == words_.size(); }

  /// Pushes as many as fit, and says how many that was.
  std::size_t push_to(Feed& feed) {
    std::size_t count = 0;
    if (!done()) feed.set_ended(false);
    for (; !done(); ++count) {
      const Feed::Word head = words_[sent_];
      const std::size_t size = Feed::tag_of(head) == Feed::Tag::kElement ? 1 + Feed::size_of(head) : 1;
      if (!feed.push({&words_[sent_], size})) return count;
      sent_ += size;
    }
    if (ends_) feed.set_ended(true);
    return count;
  }

 private:
  Words words_;
  std::size_t sent_ = 0;
  bool ends_ = false;
};

/// A file of a size that someone may have saved is read in any encoding; all else is taken as it comes.
std::unique_ptr<std::istream> open_lines(const std::string& path) {
  constexpr std::uintmax_t kLargestSaved = std::uintmax_t{16} << 20U;
  auto file = std::make_unique<std::ifstream>(path);
  std::error_code not_regular;
  if (!*file || std::filesystem::file_size(path, not_regular) > kLargestSaved || not_regular) return file;
  std::string text = decode_text(std::string(std::istreambuf_iterator<char>(*file), {}), path);
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '\r' && text[i + 1] != '\n') text[i] = '\n';
  }
  return std::make_unique<std::istringstream>(std::move(text));
}

}  // namespace

struct Feeds::File {
  std::string path;
  std::unique_ptr<std::istream> lines;
  std::size_t line_number = 0;
  Delivery delivery{};
};

Feeds::Feeds() = default;
Feeds::~Feeds() = default;

json Feeds::push(std::string_view name, const json& request) {
  Delivery delivery(request);
  const bool closes = flag(request, "close");
  Entry& entry = open(name);
  const std::size_t accepted = delivery.push_to(entry.feed);
  if (closes) entry.feed.set_ended(true);
  entry.closed = closes;
  return {{"accepted", accepted},
          {"queued", entry.feed.queued()},
          {"missed", entry.feed.missed()},
          {"ended", entry.feed.ended()}};
}

Feeds::Entry* Feeds::entry_for(std::uint64_t key) {
  for (const auto& entry : std::span(entries_).first(count_)) {
    if (entry->feed.key() == key) return entry.get();
  }
  return nullptr;
}

Feed* Feeds::find(std::uint64_t key) {
  Entry* entry = entry_for(key);
  return entry != nullptr ? &entry->feed : nullptr;
}

Feeds::Entry& Feeds::open(std::string_view name) {
  const double now = engine::seconds_now();
  const std::uint64_t key = hash_text(name);
  Entry* entry = entry_for(key);
  if (entry == nullptr || entry->closed) {
    const auto used = std::span(entries_).first(count_);
    const auto spare = std::ranges::min_element(
        used, {}, [](const auto& each) { return std::pair(!each->closed, each->heard.load()); });
    const bool full = used.size() == entries_.size();
    if (entry == nullptr && spare != used.end() &&
        ((*spare)->closed || (full && now - (*spare)->heard > kSecondsUntilAbandoned))) {
      entry = spare->get();
    }
    if (entry == nullptr && full)
      throw Error(fmt::format("feed: past the limit of {} feeds; close those that are done", used.size()));
    if (entry == nullptr) {
      entry = (entries_.at(used.size()) = std::make_unique<Entry>()).get();
      ++count_;
    }
    entry->feed.reset(key);
  }
  entry->heard = now;
  return *entry;
}

Feed* Feeds::await(std::uint64_t key, const std::atomic<bool>& cancelled) {
  Entry* entry = entry_for(key);
  if (entry == nullptr) return nullptr;
  Feed& feed = entry->feed;
  if (const auto file = files_.find(key); file != files_.end()) refill(feed, *file->second);
  while (feed.key() == key && feed.queued() == 0 && !feed.ended() && !cancelled &&
         engine::seconds_now() - entry->heard < kSecondsUntilGone) {
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
  return &feed;
}

void Feeds::attach_file(const std::string& assignment) {
  const std::size_t equals = assignment.find('=');
  if (equals == std::string::npos) throw Error("--feed expected NAME=FILE, but got \"" + assignment + "\"");
  const std::string path = assignment.substr(equals + 1);
  auto file = std::make_unique<File>(File{.path = path, .lines = open_lines(path)});
  if (!*file->lines) throw Error("cannot read the feed \"" + path + "\"");
  files_[open(assignment.substr(0, equals)).feed.key()] = std::move(file);
}

void Feeds::refill(Feed& feed, File& file) {
  const std::lock_guard lock(reading_);
  try {
    for (std::string line; feed.queued() == 0 && !feed.ended(); file.delivery.push_to(feed)) {
      if (!file.delivery.done()) continue;
      if (!std::getline(*file.lines, line)) {
        if (file.lines->bad()) throw Error("it cannot be read");
        return feed.set_ended(true);
      }
      ++file.line_number;
      if (line.find_first_not_of(" \t\r") == std::string::npos) continue;
      const json request = protocol::parse_json(line, "", kDeepestLine);
      if (!request.is_object()) throw Error(R"(expected an object such as {"values": [1, 2]})");
      file.delivery = Delivery(request);
    }
  } catch (const std::exception& error) {
    file_problem_ = fmt::format("{}:{}: {}", file.path, file.line_number, error.what());
    feed.set_ended(true);
  }
}

void Feeds::check_files() {
  const std::lock_guard lock(reading_);
  if (!file_problem_.empty()) throw Error(file_problem_);
}

}  // namespace runnel::control
