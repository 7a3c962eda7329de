#pragma once

// How each kind of link is opened. All of it throws Error.

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "server/world/line.hpp"
#include "server/world/lines.hpp"
#include "server/world/world.hpp"

namespace runnel::world {

struct Request {
  World& world;
  Line& line;
  const Lines::FindFile& find_file;

  std::string where() const { return std::string(line.address.where); }
};

/// Such as "osc-in 9000": what errors and recordings call a link.
std::string name_of(const engine::LinkAddress& address);

void open_line(const Request& request);

void open_udp_input(const Request& request);
void open_udp_output(const Request& request);
void open_tcp(const Request& request);
void open_websocket(const Request& request);
void open_remote(const Request& request);
void open_http(const Request& request);
void open_midi_input(const Request& request);
void open_midi_output(const Request& request);
void open_midi_file(const Request& request);
void open_soundfont(const Request& request);
void open_lv2(const Request& request);

}  // namespace runnel::world
