#pragma once

#include <array>
#include <atomic>
#include <memory>
#include <string>
#include <vector>

#include "server/engine/link.hpp"

namespace runnel::world {

class Endpoint;
class Lines;

/// The host's side of a link.
struct Line final : engine::Link, std::enable_shared_from_this<Line> {
  explicit Line(Lines& owned_by) : owner(owned_by) {}

  /// Takes no memory, so that the audio thread can name a spare line. False if the address is too long.
  bool assign(const engine::LinkAddress& given);

  void open_now() override;
  std::int64_t catch_up(std::int64_t frame) override;

  Lines& owner;  // only for the piece's own calls: an endpoint may keep the line for longer
  engine::LinkAddress address{};
  std::atomic<bool> abandoned{false};  // its piece is gone

  // Whoever opens it writes these, while no endpoint has it.
  std::string name_text;
  std::string problem_text;
  std::string as;  // how bytes are to be read
  bool listens = false;
  std::atomic<double> answered_at{0};  // by `seconds_now`
  std::weak_ptr<Endpoint> endpoint;
  std::vector<engine::TimedMidi> own_score;
  std::unique_ptr<engine::Processor> own_processor;

  /// Offline, what stands in for the endpoint. An element without words is the end.
  struct Recorded {
    std::int64_t frame;
    std::vector<engine::Feed::Word> words;
  };
  std::vector<Recorded> recorded;
  std::size_t replayed = 0;

  std::size_t scheduled = 0;  // the endpoint's count of messages that wait for their time

 private:
  std::array<char, 4096> characters_{};
};

}  // namespace runnel::world
