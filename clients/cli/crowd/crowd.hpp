#pragma once

#include <nlohmann/json.hpp>
#include <random>
#include <vector>

#include "clients/cli/crowd/phone.hpp"

namespace runnel::cli {

struct CrowdPlan {
  std::size_t members = 100;
  std::size_t senders = 0;
  double rate = 10;  // values a second, from each sender
};

/// Many pretended phones on one thread, which play whatever controls the piece shows them.
class Crowd {
 public:
  /// Throws Error.
  Crowd(Destination destination, const CrowdPlan& plan);
  ~Crowd();
  Crowd(const Crowd&) = delete;

  /// Returns when each has been welcomed or has failed, or when nothing has happened for long.
  void join();
  void play(double seconds);

  std::size_t present() const;

  /// Why the first who is not present is not.
  std::string problem() const;

  std::uint64_t sent() const { return sent_; }
  std::uint64_t refused() const { return refused_; }
  std::uint64_t timed() const { return timed_; }

  /// In seconds: from sending a value to hearing that a block of sound has been made with it.
  std::vector<double>& latencies() { return latencies_; }

 private:
  struct Member {
    Phone phone;
    bool welcomed = false;
    std::string farewell;
  };

  struct Input {
    std::string name;  // as JSON
    std::string type;
    double least = 0;
    double most = 1;
  };

  void poll(int milliseconds);
  void receive(Member& member, std::string_view text);
  void learn_controls(const nlohmann::json& controls);
  void act(std::size_t index, std::uint64_t turn);

  Destination destination_;
  CrowdPlan plan_;
  int poller_;
  std::vector<Member> members_;
  std::string controls_;  // the last such message, which every member gets
  std::vector<Input> inputs_;
  std::mt19937 chance_{std::random_device()()};
  std::uint64_t sent_ = 0;
  std::uint64_t refused_ = 0;
  std::uint64_t timed_ = 0;
  std::vector<double> latencies_;
};

/// By a steady clock.
double seconds_now();

}  // namespace runnel::cli
