#pragma once

#include <array>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <mutex>
#include <nlohmann/json_fwd.hpp>
#include <string>
#include <string_view>

#include "server/engine/feed.hpp"

namespace runnel::control {

/// Every feed, by name. The control thread is their producer; offline, files take its place.
class Feeds {
 public:
  Feeds();
  ~Feeds();

  /// Does what the `feed` method's parameters ask, and gives its result. Throws Error.
  nlohmann::json push(std::string_view name, const nlohmann::json& request);

  /// Before anything plays: a feed will be filled as needed from a file or pipe, in which each line holds
  /// the parameters of one push. `assignment` is NAME=FILE. Throws Error.
  void attach_file(const std::string& assignment);

  /// Throws Error if such a file has turned out to be broken.
  void check_files();

  /// Any thread. Null when there is no such feed.
  engine::Feed* find(std::uint64_t key);

  /// As `find`, but waits while the feed is empty and its producer is still heard from.
  engine::Feed* await(std::uint64_t key, const std::atomic<bool>& cancelled);

 private:
  struct Entry {
    engine::Feed feed;
    std::atomic<double> heard{0};  // by a steady clock, in seconds
    bool closed = false;
  };
  struct File;

  Entry* entry_for(std::uint64_t key);
  Entry& open(std::string_view name);
  void refill(engine::Feed& feed, File& file);

  std::array<std::unique_ptr<Entry>, 256> entries_;  // each is set once, before count_ passes it
  std::atomic<std::size_t> count_{0};

  std::map<std::uint64_t, std::unique_ptr<File>> files_;
  std::mutex reading_;
  std::string file_problem_;
};

}  // namespace runnel::control
