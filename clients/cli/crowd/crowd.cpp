#include "clients/cli/crowd/crowd.hpp"

#include <sys/epoll.h>
#include <sys/resource.h>
#include <unistd.h>

#include <chrono>
#include <cmath>

#include "clients/cli/signals.hpp"
#include "shared/error.hpp"

namespace runnel::cli {
namespace {

using nlohmann::json;

constexpr std::size_t kArrivalsInATurn = 50;
constexpr double kPatienceSeconds = 10;
constexpr double kLastAnswersSeconds = 0.5;
constexpr std::uint64_t kTimeOneIn = 19;
constexpr double kMicroseconds = 1e6;

}  // namespace

double seconds_now() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

Crowd::Crowd(Destination destination, const CrowdPlan& plan)
    : destination_(std::move(destination)),
      plan_(plan),
      poller_(epoll_create1(EPOLL_CLOEXEC)),
      members_(plan.members) {
  rlimit files{};
  getrlimit(RLIMIT_NOFILE, &files);
  files.rlim_cur = files.rlim_max;
  setrlimit(RLIMIT_NOFILE, &files);
  if (files.rlim_max < plan.members + 16)
    throw Error("the system allows only " + std::to_string(files.rlim_max) +
                " open files; raise `ulimit -Hn`");
}

Crowd::~Crowd() { close(poller_); }

std::size_t Crowd::present() const {
  return std::ranges::count_if(
      members_, [](const Member& one) { return one.welcomed && one.phone.state() == Phone::State::kOpen; });
}

std::string Crowd::problem() const {
  for (const Member& member : members_) {
    if (!member.farewell.empty()) return member.farewell;
    if (member.phone.state() == Phone::State::kFailed) return member.phone.problem();
  }
  return "no welcome came";
}

void Crowd::join() {
  const auto settled = [](const Member& one) {
    return one.welcomed || one.phone.state() == Phone::State::kFailed;
  };
  double progressed = seconds_now();
  for (std::size_t arrived = 0, done = 0;
       done < members_.size() && seconds_now() < progressed + kPatienceSeconds;) {
    for (std::size_t i = 0; i < kArrivalsInATurn && arrived < members_.size(); ++i, ++arrived)
      members_[arrived].phone.arrive(destination_, poller_, arrived);
    poll(1);
    for (; done < arrived && settled(members_[done]); ++done) progressed = seconds_now();
  }
}

void Crowd::play(double seconds) {
  const double start = seconds_now();
  const double pace = plan_.rate * static_cast<double>(plan_.senders);
  std::uint64_t turns = 0;
  for (double passed = 0; passed < seconds; passed = seconds_now() - start) {
    for (; static_cast<double>(turns) < passed * pace; ++turns)
      act(turns % plan_.senders, turns / plan_.senders);
    poll(1);
  }
  while (latencies_.size() < timed_ && seconds_now() < start + seconds + kLastAnswersSeconds) poll(1);
}

void Crowd::poll(int milliseconds) {
  check_signals();
  std::array<epoll_event, 512> events;
  const int count = epoll_wait(poller_, events.data(), events.size(), milliseconds);
  for (int i = 0; i < count; ++i) {
    Member& member = members_[events[i].data.u32];
    member.phone.attend([&](std::string_view text) { receive(member, text); });
  }
}

void Crowd::receive(Member& member, std::string_view text) {
  if (text == controls_) return;
  const json message = json::parse(text);
  const std::string method = message.value("method", "");
  if (method == "welcome") member.welcomed = true;
  if (method == "bye") member.farewell = message.at("params").at("message");
  if (message.contains("error")) ++refused_;
  // A request's id is the time at which it was sent.
  if (message.contains("result"))
    latencies_.push_back(seconds_now() - message.at("id").get<double>() / kMicroseconds);
  if (method != "controls") return;
  controls_ = text;
  learn_controls(message.at("params").at("controls"));
}

void Crowd::learn_controls(const json& controls) {
  inputs_.clear();
  for (const json& entry : controls) {
    const json& control = entry.at("control");
    const double most = control.contains("labels") ? static_cast<double>(control["labels"].size())
                                                   : control.value("max", 1.0);
    inputs_.push_back({control.at("name").dump(), control.at("type"), control.value("min", 0.0), most});
    if (control.contains("y"))
      inputs_.push_back(
          {control["y"].dump(), "pad", control.value("y-min", 0.0), control.value("y-max", 1.0)});
  }
}

/// Values drift at the full rate; people tap, vote and type far less often.
void Crowd::act(std::size_t index, std::uint64_t turn) {
  if (inputs_.empty() || members_[index].phone.state() != Phone::State::kOpen) return;
  const std::size_t which = (turn + index) % inputs_.size();
  const Input& input = inputs_[which];
  const bool drifts = input.type != "buttons" && input.type != "choice" && input.type != "text";
  std::uniform_real_distribution<double> unit;
  const double a_second = input.type == "text" ? 0.05 : 0.4;
  if (!drifts && unit(chance_) * plan_.rate > a_second * static_cast<double>(inputs_.size())) return;

  const auto habit = static_cast<double>(index * inputs_.size() + which);
  const double share = 0.5 + 0.5 * std::sin(habit + seconds_now() * (0.5 + 0.3 * std::sin(7 * habit)));
  std::string value = std::to_string(drifts ? std::lerp(input.least, input.most, share)
                                            : std::floor(unit(chance_) * input.most));
  if (input.type == "text") value = "\"word " + std::to_string(chance_() % 100) + "\"";
  std::string id;
  if (sent_++ % kTimeOneIn == 0) {
    id = R"("id":)" + std::to_string(std::llround(seconds_now() * kMicroseconds)) + ",";
    ++timed_;
  }
  members_[index].phone.send(R"({"jsonrpc":"2.0",)" + id + R"("method":")" +
                             (input.type == "buttons" ? "tap" : "input") + R"(","params":{"name":)" +
                             input.name + R"(,"value":)" + value + "}}");
}

}  // namespace runnel::cli
