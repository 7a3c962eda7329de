#pragma once

#include "server/net/sockets.hpp"

#include <boost/beast/http/message.hpp>
#include <boost/beast/http/string_body.hpp>

namespace runnel::net {

using Handshake = boost::beast::http::request<boost::beast::http::string_body>;

/// Takes over a connection whose upgrade the site has let through.
void serve_websocket(TcpSocket socket, Seat seat, const Handshake& handshake, HttpRequest request,
                     std::shared_ptr<Site> site, const Limits& limits);

}  // namespace runnel::net
