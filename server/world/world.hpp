#pragma once

#include <atomic>
#include <condition_variable>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "server/world/permissions.hpp"

namespace runnel::world {

class Endpoint;
class Recording;
struct Line;

/// In seconds since 1970.
double time_of_day();

/// Every open endpoint, and the rules for opening one. Any thread but the audio thread may use it.
class World {
 public:
  struct Format {
    int rate;
    int block;  // 0 offline
  };

  /// Throws Error.
  World(const Options& options, Format format);

  /// All pieces must be gone. Waits until what they sent has left.
  ~World();

  /// Joins a line to the endpoint known by `key`, which `make` opens if need be. Throws Error.
  void join(const std::shared_ptr<Line>& line, const std::string& key,
            const std::function<std::shared_ptr<Endpoint>()>& make);

  /// Keeps a complaint about a peer for `take_problems`: at most one a second for each.
  void report(const std::string& name, const std::string& problem);
  std::vector<std::string> take_problems();

  /// Says when the engine's frame 0 was.
  void set_origin(double time) { origin_ = time; }

  /// What a piece does while it is being prepared counts as done now.
  double time_of(double frame) const { return frame == 0 ? time_of_day() : origin_ + frame / format_.rate; }

  const Permissions& permissions() const { return permissions_; }
  const Format& format() const { return format_; }
  bool offline() const { return format_.block == 0; }
  bool closing() const { return closing_; }

  /// Null if there is none.
  const Recording* recording() const { return recording_.get(); }

 private:
  /// Its mutex is held while the endpoint is opened or closed, so that no port is bound twice.
  struct Berth {
    std::mutex mutex;
    std::shared_ptr<Endpoint> endpoint;
  };

  static void attend(Berth& berth, std::shared_ptr<Endpoint> endpoint);

  const Permissions permissions_;
  const Format format_;
  std::unique_ptr<Recording> recording_;
  std::atomic<double> origin_{0};
  std::atomic<bool> closing_{false};

  std::mutex mutex_;
  std::condition_variable thread_ended_;
  std::size_t threads_ = 0;
  std::map<std::string, std::shared_ptr<Berth>> berths_;
  std::map<std::string, double> reported_at_;
  std::vector<std::string> problems_;
};

}  // namespace runnel::world
