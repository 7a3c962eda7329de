#include "server/world/socket.hpp"

#include <netdb.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <memory>
#include <system_error>

#include "shared/error.hpp"

namespace runnel::world {
namespace {

using Addresses = std::unique_ptr<addrinfo, void (*)(addrinfo*)>;

Addresses resolve(const HostPort& where, int type) {
  addrinfo hints{};
  hints.ai_socktype = type;
  addrinfo* found = nullptr;
  if (const int error = getaddrinfo(where.host.c_str(), where.port.c_str(), &hints, &found))
    throw Error("cannot find " + where.host + ": " + gai_strerror(error));
  return {found, freeaddrinfo};
}

Socket open_for(const addrinfo& address) {
  return Socket(socket(address.ai_family, address.ai_socktype | SOCK_NONBLOCK | SOCK_CLOEXEC, 0));
}

/// 0, or an error number.
int connect_to(const Socket& socket, const addrinfo& address) {
  if (connect(socket.get(), address.ai_addr, address.ai_addrlen) == 0) return 0;
  if (errno != EINPROGRESS) return errno;
  int error = ETIMEDOUT;
  socklen_t size = sizeof error;
  if (socket.await(POLLOUT, kTimeToConnect)) getsockopt(socket.get(), SOL_SOCKET, SO_ERROR, &error, &size);
  return error;
}

}  // namespace

Socket::~Socket() {
  if (descriptor_ >= 0) close(descriptor_);
}

Socket Socket::connect(const Permissions& permissions, const HostPort& peer, int type) {
  permissions.check_host(peer.host);
  const Addresses addresses = resolve(peer, type);
  int error = 0;
  for (const addrinfo* address = addresses.get(); address != nullptr; address = address->ai_next) {
    Socket socket = open_for(*address);
    if ((error = connect_to(socket, *address)) == 0) return socket;
  }
  throw Error("cannot connect: " + std::generic_category().message(error));
}

Socket Socket::listen_for_datagrams(const Permissions& permissions, const HostPort& local) {
  permissions.check_listening(local.host);
  const Addresses address = resolve(local, SOCK_DGRAM);
  Socket socket = open_for(*address);
  if (bind(socket.get(), address->ai_addr, address->ai_addrlen) != 0)
    throw Error("cannot listen: " + system_problem());
  constexpr int kBurstBytes = 1 << 20;
  setsockopt(socket.get(), SOL_SOCKET, SO_RCVBUF, &kBurstBytes, sizeof kBurstBytes);
  return socket;
}

bool Socket::await(short events, std::chrono::milliseconds most) const {
  pollfd awaited{descriptor_, events, 0};
  return poll(&awaited, 1, static_cast<int>(most.count())) > 0;
}

std::string system_problem() { return std::generic_category().message(errno); }

}  // namespace runnel::world
