#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "server/engine/stage/queue.hpp"

namespace runnel::engine {

/// An event that another program has sent, in a form that the audio thread can take without allocating.
struct SentNote {
  struct Word {
    std::uint16_t first = 0;
    std::uint16_t length = 0;
  };
  struct Control {
    Word name;
    Word word;  // the value, unless it is empty
    double number = 0;
  };

  std::string_view text(Word word) const { return {characters.data() + word.first, word.length}; }

  std::int64_t frame = 0;  // on the engine's clock
  std::size_t count = 0;
  std::array<Control, 48> controls{};
  std::array<char, 768> characters{};
};

/// From the control thread to the audio thread.
struct SentNotes : Queue<SentNote> {
  SentNotes() : Queue(1024) {}
};

}  // namespace runnel::engine
