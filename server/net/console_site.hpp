#pragma once

#include <filesystem>
#include <functional>
#include <memory>

#include "server/net/access.hpp"
#include "server/net/site.hpp"

namespace runnel::net {

struct ConsoleOptions {
  std::filesystem::path page;  // one file, with all its scripts and styles inside
  int rate = 48000;

  /// From now on the peer is to be sent the output, as 16-bit stereo. Called on the network thread.
  std::function<void(std::shared_ptr<Peer>)> add_listener;
};

/// The console at / and the sound at /listen.wav, under the same rules of access as `rest`, which has all
/// else.
std::shared_ptr<Site> make_console_site(const ConsoleOptions& options, const Access& access,
                                        std::shared_ptr<Site> rest);

/// The sound at /listen.wav for anyone, and nothing else.
std::shared_ptr<Site> make_broadcast_site(const ConsoleOptions& options);

}  // namespace runnel::net
