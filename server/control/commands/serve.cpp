#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <filesystem>

#include "server/audio/priority.hpp"
#include "server/control/allocator.hpp"
#include "server/control/audience_desk.hpp"
#include "server/control/commands/commands.hpp"
#include "server/control/journal/journal.hpp"
#include "server/control/journal/resume.hpp"
#include "server/control/log.hpp"
#include "server/control/network.hpp"
#include "server/control/service.hpp"
#include "server/control/shared_tempo.hpp"
#include "server/control/shedder.hpp"

namespace runnel::control {
namespace {

/// The pool is claimed whole at the start. This leaves the rest of the usual one to a hall's connections.
constexpr std::size_t kPoolWithAudience = 160 * kMebibyte;

std::atomic<bool> stopping{false};

struct ServeFlags {
  DaemonOptions daemon;
  std::string record;
  std::string format = "f32";
  std::string journal;
  bool resume = false;
  bool keep_voices = false;
  std::optional<int> ready_descriptor;
  bool exit_with_parent = false;
  std::optional<double> link_beats;
};

void parse(Arguments arguments, ServeFlags& flags, Network& network) {
  CommandLine line("runneld", "Plays the pieces that clients send it, until SIGINT or SIGTERM.",
                   "Then try: runnel play -e '(* 0.2 (sine 440))'");
  DaemonOptions& daemon = flags.daemon;
  line.seed(daemon.seed, "The seed of every play that names none (default: a fresh one each time)");
  line.texts("--media DIR", daemon.media,
             "A folder whose files pieces may read, and where clients may record");
  line.text("--record FILE", flags.record, "Record all that is played");
  line.choice("--format", flags.format, {"f32", "s24", "s16"}, "Sample format of --record");
  line.text("--journal FILE", flags.journal,
            "Keep a journal, from which the performance can be rendered again");
  line.toggle("--resume", flags.resume, "Go on from where the journal ends");
  line.toggle("--keep-voices", flags.keep_voices, "Under overload, stutter rather than shed voices");
  line.number("--ready-fd N", flags.ready_descriptor, 1, 1e6,
              "Once listening, write the ports there as a line of JSON");
  line.toggle("--exit-with-parent", flags.exit_with_parent, "Stop when the process that started it has gone");

  line.group("Sound");
  line.text("--device NAME", daemon.device.name, "One from `runnel devices`; jack, pulse or alsa; or null");
  line.number("--rate HZ", daemon.device.rate, kLowestRate, kHighestRate,
              "Sample rate (default 48000, or the device's own)");
  line.number("--block FRAMES", daemon.device.block, 1, kLargestBlock,
              "Frames in a block; JACK uses its own");
  line.number("--channels N", daemon.device.outputs, 1, engine::kMaxChannels, "Output channels (default 2)");
  line.number("--inputs N", daemon.device.inputs, 0, engine::kMaxChannels, "Input channels");
  line.text("--input FILE", daemon.device.input_file,
            "Use the null device, with this file looping as its input");

  line.group("Network");
  network.add_flags(line);
  line.number("--link BEATS", flags.link_beats, 1, 64,
              "Share the tempo by Ableton Link, with so many beats in a cycle");
  add_host_flag(line, daemon.world);
  line.texts("--allow-listen ADDRESS", daemon.world.listening,
             "An address that pieces may listen on, besides loopback");
  add_audience_flags(line, daemon.audience);

  add_limit_flags(line, daemon.piece);
  line.number("--max-slots N", daemon.stage.slots, 1, 65536, "Slots in use at once");
  line.number("--max-commands N", daemon.stage.commands, 1, 1 << 20,
              "Commands waiting for the audio thread, or for their time");
  line.number("--max-pending N", daemon.pending, 1, 1e9, "Requests not yet answered");
  line.number("--max-definitions N", daemon.definitions, 0, 1e9, "Definitions, and as many uploads");
  line.mebibytes("--max-stored", daemon.stored_bytes, "Definitions and uploads together");
  line.number("--workers N", daemon.workers, 1, 4096, "Pieces prepared at once");
  line.parse(arguments);
  check_audience_flags(line, daemon.audience);
  const auto names_pool = [](std::string_view word) { return word.starts_with("--pool"); };
  if (daemon.audience.wanted() && std::ranges::none_of(arguments, names_pool))
    daemon.piece.pool_bytes = kPoolWithAudience;
  if (flags.resume && flags.journal.empty()) line.reject("--resume needs --journal FILE");
}

/// The first signal stops the daemon in good order; a second one ends it at once.
void handle_signals() {
  struct sigaction action{};
  action.sa_handler = [](int /*signal*/) { stopping = true; };
  action.sa_flags = SA_RESETHAND | SA_RESTART;
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);
  // Closing the terminal should leave a whole recording, unless nohup said to carry on.
  if (std::signal(SIGHUP, SIG_IGN) != SIG_IGN) sigaction(SIGHUP, &action, nullptr);
  std::signal(SIGPIPE, SIG_IGN);
}

/// After a crash the same command runs again, and must not record over the first part of the show.
void keep_earlier_recording(const std::string& name) {
  namespace fs = std::filesystem;
  if (!fs::is_regular_file(name)) return;
  const fs::path earlier = fs::canonical(name);
  fs::path aside = earlier;
  for (int number = 1; fs::exists(aside); ++number)
    aside.replace_filename(
        fmt::format("{}.{}{}", earlier.stem().native(), number, earlier.extension().native()));
  fs::rename(earlier, aside);
  log_info(fmt::format("the earlier recording is now {}", aside.native()));
}

void write_ready(const ServeFlags& flags, const std::string& line) {
  if (!flags.ready_descriptor) return;
  if (write(*flags.ready_descriptor, line.data(), line.size()) < 0) throw Error("cannot write to --ready-fd");
  if (*flags.ready_descriptor > STDERR_FILENO) close(*flags.ready_descriptor);
}

void announce(const ServeFlags& flags, const audio::DeviceFormat& device, const Network& network,
              const Network::Ports& ports, int audience_port) {
  const audio::DeviceRequest& wanted = flags.daemon.device;
  if (device.driver == "null" && wanted.name.empty() && wanted.input_file.empty()) {
    log_warning("there is no sound card, so nothing will be heard; running on the null device");
  }
  log_info(fmt::format("playing on {}: {} Hz, {} channels, blocks of {}",
                       device.driver == "null" ? "the null device" : device.driver + ":" + device.name,
                       device.rate, device.outputs, device.block));
  if (!flags.record.empty()) log_info(fmt::format("recording to {}", flags.record));
  log_info(fmt::format("listening on ws://{}:{}/rpc, and for OSC on UDP {} and TCP {}", network.host(),
                       ports.rpc, ports.osc_udp, ports.osc_tcp));
  if (ports.dirt != 0) log_info(fmt::format("listening for /dirt/play on UDP {}", ports.dirt));
  log_info(fmt::format("the console is at http://{}:{}/", network.host(), ports.rpc));

  const auto optional = [](const char* name, int port) {
    return port != 0 ? fmt::format(",\"{}\":{}", name, port) : "";
  };
  write_ready(flags,
              fmt::format("{{\"port\":{},\"osc_udp\":{},\"osc_tcp\":{}{}{}}}\n", ports.rpc, ports.osc_udp,
                          ports.osc_tcp, optional("dirt", ports.dirt), optional("audience", audience_port)));
}

}  // namespace

int serve_command(Arguments arguments) {
  const pid_t parent = getppid();
  ServeFlags flags;
  Network network;
  parse(arguments, flags, network);
  if (flags.ready_descriptor && fcntl(*flags.ready_descriptor, F_GETFD) < 0) {
    throw Error(fmt::format("--ready-fd {} is not open", *flags.ready_descriptor));
  }
  handle_signals();
  keep_no_idle_memory();

  // PR_SET_PDEATHSIG would fire when the parent's thread ends, though the parent lives on.
  const auto goes_on = [&] { return !stopping && !(flags.exit_with_parent && getppid() != parent); };
  if (flags.daemon.audience.gateway) {
    run_gateway(flags.daemon.audience, goes_on,
                [&](int port) { write_ready(flags, fmt::format("{{\"audience\":{}}}\n", port)); });
    return 0;
  }

  Daemon daemon(flags.daemon);
  Service service(daemon);
  Shedder shedder(daemon, service);
  std::optional<SharedTempo> link;
  if (flags.link_beats) link.emplace(*flags.link_beats, daemon, service);
  const std::unique_ptr<Network, void (*)(Network*)> listening(&network, [](Network* open) { open->stop(); });
  // Listening comes first, so that a second daemon on a busy port spoils no recording or journal.
  const Network::Ports ports = network.start(daemon, service);
  const int audience_port = open_to_audience(daemon);
  if (!flags.journal.empty()) open_journal(daemon, service, flags.journal, flags.resume);
  if (flags.resume) keep_earlier_recording(flags.record);
  if (!flags.record.empty())
    daemon.output.recorder().start(flags.record, audio::parse_sample_format(flags.format));
  daemon.memory_locked = audio::lock_memory();
  daemon.output.start();
  announce(flags, daemon.output.format(), network, ports, audience_port);

  while (goes_on()) {
    service.turn();
    if (!flags.keep_voices) shedder.watch();
    if (link) link->follow();
  }

  daemon.output.stop();
  if (daemon.journal) {
    daemon.journal->finish();
    service.turn();
  }
  daemon.output.recorder().stop();
  for (const std::string& problem : daemon.output.recorder().take_problems()) log_warning(problem);
  return 0;
}

}  // namespace runnel::control
