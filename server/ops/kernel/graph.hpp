#pragma once

#include <array>
#include <cstdint>

#include "server/dsp/kernel.hpp"
#include "server/engine/vector.hpp"

namespace runnel::ops {

using NodeIndex = std::uint16_t;

/// One value of a kernel, before registers are chosen. Its operands come before it.
struct Node {
  enum class Role : std::uint8_t {
    kInstruction,
    kInput,     // `index` is the input
    kConstant,  // `index` is its word
    kRecall,    // `index` is the word that holds a loop's last value
  };

  Role role = Role::kInstruction;
  dsp::Opcode opcode = dsp::Opcode::kCopy;
  std::uint8_t arity = 0;
  bool looped = false;      // it depends on a kRecall
  std::uint16_t index = 0;  // for an instruction, its first word of state
  std::array<NodeIndex, dsp::kMaxOperands> operands{};
};

/// The shape of a voice: what it computes, without the numbers that set it apart from others.
struct Graph {
  engine::Vector<Node> nodes;
  std::array<NodeIndex, 2> outputs{};
  int inputs = 0;
  int words = 0;
  bool exact = false;
  std::uint64_t hash = 0;
};

}  // namespace runnel::ops
