#pragma once

#include <map>
#include <string>

#include "shared/command_line.hpp"
#include "shared/error.hpp"

namespace runnel::cli {

/// All of a file, or of standard input for "-". Throws Error.
std::string read_file(const std::string& path);

struct Source {
  std::string name;  // for the daemon: an absolute path, or a name in angle brackets
  std::string text;
};

/// The texts that were sent to the daemon, kept to show where its faults are.
class Sources {
 public:
  /// `path` may be "-". Throws Error.
  Source load(const std::string& path);
  Source keep(const std::string& name, const std::string& text);

  /// The name under which to send a kept text with a line before it; faults will still count from its own
  /// first.
  std::string name_after_preamble(const std::string& name);

  /// "place: cause", and under it the line with a caret if the text is known.
  std::string explain(const Error& error) const;

 private:
  struct Kept {
    std::string typed_name;
    std::string text;
    int lines_before = 0;
  };
  std::map<std::string, Kept> kept_;
};

/// The PIECE of a command line: a file, standard input or -e TEXT.
class PieceArgument {
 public:
  explicit PieceArgument(CommandLine& line);

  /// Reports a wrong call unless exactly one was given.
  void check() const;
  bool is_file() const { return !path_.empty() && path_ != "-"; }
  const std::string& path() const { return path_; }
  std::string folder() const;
  Source load(Sources& sources) const;

 private:
  CommandLine& line_;
  std::string path_;
  std::string text_;
};

}  // namespace runnel::cli
