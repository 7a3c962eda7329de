#include "shared/piece_flags.hpp"

#include <unistd.h>

#include "shared/sound_ending.hpp"

namespace runnel {

void add_piece_flags(CommandLine& line, std::string& path, std::string& text) {
  line.text("PIECE", path, "A .rnl or .json file, or - for standard input");
  line.text("-e,--expr TEXT", text, "The piece itself, in place of a file");
}

void check_piece_flags(const CommandLine& line, const std::string& path, const std::string& text) {
  if (path.empty() && text.empty()) line.reject("give one piece: a file, - for standard input, or -e TEXT");
  if (!path.empty() && !text.empty())
    line.reject("give one piece, not both a file and -e; a text with spaces goes in 'single quotes'");
  if (path.find_first_of("([{#") == 0 && access(path.c_str(), F_OK) != 0)
    line.reject("there is no such file; to give the piece itself, put -e before it");
  if (has_sound_ending(path))
    line.reject("that is a sound, not a piece; the piece that plays it is (sample \"" + path + "\")");
  if (path.ends_with(".mid") || path.ends_with(".midi")) {
    line.reject("that is a MIDI file, not a piece; a piece that plays it is (audition (midi-file \"" + path +
                "\"))");
  }
  if (path.ends_with(".journal"))
    line.reject("that is a journal, not a piece; `runnel render --journal FILE` replays it");
}

}  // namespace runnel
