#include "server/control/audience_desk.hpp"

#include <fmt/core.h>
#include <sys/resource.h>
#include <unistd.h>

#include <fstream>

#include "server/audience/gateway.hpp"
#include "server/audience/qr.hpp"
#include "server/audience/venue.hpp"
#include "server/control/log.hpp"
#include "server/control/methods/methods.hpp"

namespace runnel::control {
namespace {

using audience::Hub;
using nlohmann::json;

void announce(const audience::Options& options, const std::string& url) {
  if (isatty(STDERR_FILENO) != 0) std::fputs(audience::QrCode(url).for_terminal().c_str(), stderr);
  log_info(fmt::format("the audience joins at {0}; for the projector: {0}{1}join", url,
                       url.ends_with('/') ? "" : "/"));

  // A connection in TLS takes a socket pair besides its own socket.
  const std::size_t each = options.certificate.empty() ? 1 : 3;
  rlimit files{};
  if (getrlimit(RLIMIT_NOFILE, &files) != 0) return;
  files.rlim_cur = files.rlim_max;
  setrlimit(RLIMIT_NOFILE, &files);
  if (!options.address.empty() && files.rlim_max / each < options.members) {
    log_warning(
        fmt::format("the system allows {} open files, enough for fewer than {} members; raise `ulimit -Hn`",
                    files.rlim_max, files.rlim_max / each));
  }
}

/// Only sounds: the folders also hold pieces, which are not the audience's to read.
std::string read_sound_file(Daemon& daemon, const std::string& name, std::size_t most) {
  const std::filesystem::path path = daemon.workshop.media().find(name);
  std::error_code unknown;
  if (std::filesystem::file_size(path, unknown) > most)
    throw Error(fmt::format("\"{}\" is not a file within the limit of {} KiB for phones", name, most >> 10U));
  daemon.workshop.load(name);
  std::ifstream file(path, std::ios::binary);
  return {std::istreambuf_iterator<char>(file), {}};
}

json list_members(Hub& hub) {
  json members = json::array();
  for (const Hub::Listed& one : hub.list())
    members.push_back({{"id", one.id}, {"muted", one.muted}, {"inputs", one.inputs}, {"text", one.text}});
  return {{"members", std::move(members)}};
}

}  // namespace

void add_audience_flags(CommandLine& line, audience::Options& options) {
  line.group("Audience");
  line.text("--audience HOST:PORT", options.address, "Serve the phone page there, such as 0.0.0.0:8080");
  line.text("--audience-url URL", options.url, "The address in the QR code (default: the listener's own)");
  line.text("--tls-cert FILE", options.certificate, "A PEM certificate chain, to serve phones by HTTPS");
  line.text("--tls-key FILE", options.key, "Its PEM key");
  line.text("--nats URL", options.nats, "The NATS server through which gateways and the daemon meet");
  line.text("--show NAME", options.show, "Keeps shows on one NATS server apart");
  line.toggle("--gateway", options.gateway, "Make no sound: serve phones, and relay them over --nats");
  line.number("--max-members N", options.members, 1, 1e5, "Members at once");
  line.number("--max-member-message BYTES", options.message_bytes, 128, 65536, "One message from a member");
  line.number("--max-member-rate N", options.rate, 1, 1e4, "Messages a second from a member");
  line.number("--heartbeat SECONDS", options.heartbeat, 1, 3600, "After which a silent phone has left");
}

void check_audience_flags(const CommandLine& line, const audience::Options& options) {
  if (options.gateway && (options.address.empty() || options.nats.empty()))
    line.reject("--gateway needs --audience HOST:PORT and --nats URL");
  if (options.certificate.empty() != options.key.empty()) line.reject("--tls-cert and --tls-key go together");
  if (!options.certificate.empty() && options.address.empty())
    line.reject("--tls-cert needs --audience HOST:PORT");
  if (!options.url.empty() && !options.url.starts_with("http://") && !options.url.starts_with("https://"))
    line.reject("--audience-url must start with http:// or https://");
  const auto plain = [](unsigned char c) { return std::isalnum(c) != 0 || c == '-' || c == '_'; };
  if (options.show.empty() || !std::ranges::all_of(options.show, plain))
    line.reject("--show may have only letters, digits, - and _");
}

int open_to_audience(Daemon& daemon) {
  if (!daemon.room) return 0;
  const audience::Surroundings surroundings{
      .time_of = [&daemon](std::int64_t frame) { return daemon.output.clock().steady_time_of(frame); },
      .read_file = [&daemon](const std::string& name,
                             std::size_t most) { return read_sound_file(daemon, name, most); },
      .warn = log_warning,
      .tell = log_info};
  daemon.venue = std::make_shared<audience::Venue>(*daemon.room, daemon.options.audience, surroundings);
  if (!daemon.venue->url().empty()) announce(daemon.options.audience, daemon.venue->url());
  return daemon.venue->port();
}

json describe_audience(Daemon& daemon) {
  if (!daemon.venue) return nullptr;
  const Hub::Figures figures = daemon.venue->hub().figures();
  return {{"members", figures.members},
          {"muted", figures.muted},
          {"url", daemon.venue->url()},
          {"qr", daemon.venue->qr_svg()},
          {"inputs", figures.inputs},
          {"coalesced", figures.coalesced},
          {"refused", figures.refused},
          {"listener", daemon.venue->address()},
          {"gateways", daemon.venue->gateways()}};
}

Task plan_audience(Daemon& daemon, const Call& call) {
  if (!daemon.venue) throw Error("there is no audience: start runneld with --audience HOST:PORT");
  Hub& hub = daemon.venue->hub();
  const std::string action = call.text("action").value_or("list");
  if (action == "list") return {.answer = [&hub](std::int64_t /*frame*/) { return list_members(hub); }};
  static const std::map<std::string, Hub::Verdict> kVerdicts{
      {"mute", Hub::Verdict::kMute}, {"unmute", Hub::Verdict::kUnmute}, {"remove", Hub::Verdict::kRemove}};
  if (!kVerdicts.contains(action)) throw Error("the action must be list, mute, unmute or remove");
  const auto member =
      static_cast<engine::MemberId>(call.required("member", call.count("member", 1, UINT32_MAX)));
  return {.work = [&hub, member, verdict = kVerdicts.at(action)](const Library& /*library*/) {
    hub.judge(member, verdict);
  }};
}

void run_gateway(const audience::Options& options, const std::function<bool()>& goes_on,
                 const std::function<void(int)>& ready) {
  constexpr std::chrono::milliseconds kTurn{50};
  constexpr int kTurnsBetweenRolls = 20;
  audience::Gateway gateway(options, log_info);
  audience::Listener listener(options, gateway, [&] { return gateway.members(); }, log_warning);
  announce(options, listener.url());
  ready(listener.port());
  for (int turn = 0; goes_on(); turn = (turn + 1) % kTurnsBetweenRolls) {
    if (turn == 0) gateway.call_roll();
    std::this_thread::sleep_for(kTurn);
  }
  listener.stop();
  gateway.let_go();
}

}  // namespace runnel::control
