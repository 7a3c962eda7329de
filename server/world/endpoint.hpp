#pragma once

#include <chrono>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "server/world/line.hpp"
#include "server/world/world.hpp"

namespace runnel::world {

/// A socket, a port or a peer, shared by the lines of all the pieces that name it. It has a thread of its
/// own, so that a slow one holds up no other. It is made open; a constructor throws Error if it cannot be.
class Endpoint {
 public:
  Endpoint(World& world, std::string name) : world_(world), name_(std::move(name)) {}
  Endpoint(const Endpoint&) = delete;
  virtual ~Endpoint() = default;

  // Any thread.

  /// False if it has finished.
  bool add(std::shared_ptr<Line> line);
  void remove(const Line& line);
  bool idle();

  /// Its thread: a few milliseconds of work or waiting. False once it has finished.
  bool step();

 protected:
  using Json = nlohmann::json;

  /// Receives, waiting for at most this long. Throws Error to finish with a complaint.
  virtual void turn(std::chrono::milliseconds most) = 0;

  /// `time` is that of the message's sample, in seconds since 1970.
  virtual void send(Line& /*line*/, const Json& /*message*/, double /*time*/) {}

  /// Whether a message is to go at once, rather than at its time.
  virtual bool goes_ahead(const Json& /*message*/) const { return false; }
  virtual void leave(Line& /*line*/) {}

  /// Visits the lines that listen.
  void for_listeners(const std::function<void(Line&)>& visit);

  /// Pushes what `make` gives. What is unfit, or finds no room, is dropped and reported.
  void deliver(Line& line, const std::function<Json()>& make);
  void deliver_bytes(std::string_view bytes);

  /// Ends the streams that read it, once they have had what is queued.
  void finish() { finishing_ = true; }
  void report(const std::string& problem) { world_.report(name_, problem); }

  /// Whether long work should be given up.
  bool unwanted();

  World& world_;

 private:
  struct Outgoing {
    std::shared_ptr<Line> line;
    Json message;
    double time;
  };

  void collect(const std::shared_ptr<Line>& line);
  void send_due();
  void tidy();

  const std::string name_;
  std::mutex mutex_;
  std::vector<std::shared_ptr<Line>> lines_;
  bool finished_ = false;

  // Its own thread's.
  std::multimap<double, Outgoing> outgoing_;
  std::vector<engine::Feed::Word> words_;
  double losses_told_at_ = 0;
  bool finishing_ = false;
};

using EndpointPointer = std::shared_ptr<Endpoint>;

}  // namespace runnel::world
