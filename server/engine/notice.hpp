#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace runnel::engine {

/// A place in a program; `language::Program::place` spells it out.
using Site = std::uint32_t;

/// Something a performance has to say, in a form that needs no allocation.
struct Notice {
  enum class Kind : std::uint8_t {
    kSlotFault,   // the performance has stopped
    kVoiceFault,  // one voice was stopped or silenced, and the rest plays on
    kWarning,     // it plays, but perhaps not as meant
    kMessage,     // the piece called `emit`; the text is JSON: {"name": ..., "value": ...}
  };

  Kind kind = Kind::kWarning;
  Site site = 0;
  std::int64_t frame = 0;  // on the engine's clock
  std::uint16_t length = 0;
  std::array<char, 480> characters{};

  std::string_view text() const { return {characters.data(), length}; }
};

}  // namespace runnel::engine
