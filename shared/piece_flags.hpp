#pragma once

#include <string>

#include "shared/command_line.hpp"

namespace runnel {

/// PIECE and -e, for every command that takes a piece.
void add_piece_flags(CommandLine& line, std::string& path, std::string& text);

/// After parsing: rejects the call unless it gave one piece.
void check_piece_flags(const CommandLine& line, const std::string& path, const std::string& text);

}  // namespace runnel
