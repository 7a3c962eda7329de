#pragma once

#include <string>

#include "protocol/tree.hpp"

namespace runnel::protocol {

// Each gives one line, which reads back as the same tree.
std::string write_text(const Tree& tree);
std::string write_json(const Tree& tree);

}  // namespace runnel::protocol
