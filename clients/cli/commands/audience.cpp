// The commands for a show with an audience.
#include <netdb.h>

#include <cmath>
#include <cstring>
#include <thread>

#include "clients/cli/commands/commands.hpp"
#include "clients/cli/commands/flags.hpp"
#include "clients/cli/crowd/crowd.hpp"
#include "clients/cli/signals.hpp"
#include "clients/cli/terminal.hpp"
#include "clients/cli/views.hpp"

namespace runnel::cli {
namespace {

constexpr std::chrono::milliseconds kBetweenRounds{300};

Destination find_destination(std::string text) {
  if (text.starts_with("https://"))
    throw Error("the crowd speaks plain HTTP: rehearse without --tls-cert, or behind the proxy");
  if (text.starts_with("http://")) text.erase(0, std::strlen("http://"));
  const std::optional<Address> address = parse_address(text.substr(0, text.find('/')));
  if (!address) throw Error("expected the audience's HOST:PORT, but got \"" + text + "\"");
  addrinfo wanted{};
  wanted.ai_socktype = SOCK_STREAM;
  addrinfo* found = nullptr;
  if (getaddrinfo(address->host.c_str(), std::to_string(address->port).c_str(), &wanted, &found) != 0)
    throw Error("cannot find the address of \"" + address->host + "\"");
  Destination destination{.address_size = found->ai_addrlen, .host = address->text()};
  std::memcpy(&destination.address, found->ai_addr, found->ai_addrlen);
  freeaddrinfo(found);
  return destination;
}

std::string address_of_audience(Session& session) {
  const Json audience = session.call("status").value("audience", Json());
  if (audience.is_null() || audience.at("listener").get<std::string>().empty())
    throw Error(
        "the daemon serves no phones: start it with --audience HOST:PORT, or name a gateway's address");
  return audience.at("listener");
}

double rounded(double number) { return std::round(number * 100) / 100; }

Json summarise_latencies(std::vector<double>& seconds) {
  if (seconds.empty()) return nullptr;
  std::ranges::sort(seconds);
  const auto at = [&](double share) {
    return rounded(1000 * seconds[static_cast<std::size_t>(share * static_cast<double>(seconds.size() - 1))]);
  };
  return {{"median", at(0.5)}, {"p99", at(0.99)}, {"max", at(1)}};
}

std::string describe_round(const Json& round) {
  std::string text = counted(round["joined"], "member") + " joined in " + round["join_seconds"].dump() + " s";
  if (round["sent"] == 0) return text + ", and sent nothing";
  text += ", and sent " + counted(round["sent"], "value") + " (" + round["refused"].dump() + " refused)";
  const Json& latency = round["latency_ms"];
  if (latency.is_null()) return text;
  return text + "\ninput to sound, with the way back: median " + latency["median"].dump() +
         " ms, 99% within " + latency["p99"].dump() + " ms, at most " + latency["max"].dump() + " ms";
}

/// Ctrl-C ends the playing early; the figures still count.
Json play_round(const Destination& destination, const CrowdPlan& plan, double seconds, bool& interrupted) {
  Crowd crowd(destination, plan);
  const double start = seconds_now();
  crowd.join();
  Json round{{"joined", crowd.present()}, {"join_seconds", rounded(seconds_now() - start)}};
  if (round["joined"] == 0) throw Error("nobody could join at " + destination.host + ": " + crowd.problem());
  try {
    crowd.play(seconds);
  } catch (const Interrupted&) {
    interrupted = true;
  }
  round.update({{"stayed", crowd.present()},
                {"sent", crowd.sent()},
                {"refused", crowd.refused()},
                {"unanswered", crowd.timed() - crowd.latencies().size()},
                {"latency_ms", summarise_latencies(crowd.latencies())}});
  if (crowd.present() < plan.members)
    complain(counted(plan.members - crowd.present(), "member") +
             " could not join or stay: " + crowd.problem());
  return round;
}

}  // namespace

void crowd_command(const Invocation& run) {
  CommandLine& line = run.line;
  std::string address;
  CrowdPlan plan;
  std::optional<std::size_t> senders;
  double seconds = 30;
  int rounds = 1;
  bool as_json = false;
  line.text("ADDRESS", address, "The audience's HOST:PORT, or a gateway's (default: ask the daemon)");
  line.number("-n,--members N", plan.members, 1, 1e5, "How many load the page and join");
  line.number("--senders N", senders, 0, 1e5, "How many of them play the piece's controls (default: all)");
  line.number("--rate N", plan.rate, 0.01, 1e4, "Values a second from each sender");
  line.number("--seconds SECONDS", seconds, 0, 86400, "How long they stay");
  line.number("--rounds N", rounds, 1, 1e6, "How often everyone joins and leaves");
  line.toggle("--json", as_json, "Print each round's figures as a line of JSON");
  Session session(line);
  line.parse(run.arguments);
  plan.senders = std::min(senders.value_or(plan.members), plan.members);

  const Destination destination = find_destination(address.empty() ? address_of_audience(session) : address);
  catch_signals();
  bool interrupted = false;
  bool whole = true;
  for (int i = 0; i < rounds && !interrupted; ++i) {
    if (i > 0) std::this_thread::sleep_for(kBetweenRounds);
    const Json round = play_round(destination, plan, seconds, interrupted);
    say(as_json ? round.dump() : describe_round(round));
    whole = whole && round["stayed"] == plan.members;
  }
  if (!whole) throw Exit{1};
}

void audience_command(const Invocation& run) {
  std::string action = "list";
  std::optional<std::uint32_t> member;
  run.line.choice("ACTION", action, {"list", "mute", "unmute", "remove"}, "What to do");
  run.line.number("MEMBER", member, 1, UINT32_MAX, "The number that their phone shows");
  Session session(run.line);
  run.line.parse(run.arguments);
  if (action != "list" && !member) run.line.reject("say which member to " + action);
  const Json answer = session.call("audience", Params().with("action", action).with("member", member).json());
  if (action != "list") return;
  for (const Json& one : answer.at("members")) {
    const std::string text = one.at("text");
    say(one.at("id").dump() + ": " + counted(one.at("inputs"), "input") + (one.at("muted") ? ", muted" : "") +
        (text.empty() ? "" : ", wrote \"" + text + "\""));
  }
  say(counted(answer.at("members").size(), "member"));
}

}  // namespace runnel::cli
