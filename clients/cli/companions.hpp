#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "clients/cli/file_watch.hpp"
#include "clients/cli/session.hpp"
#include "clients/cli/sources.hpp"

namespace runnel::cli {

/// Returns the daemon's answer.
Json upload_file(Session& session, const std::string& name, const std::string& path);

/// The imports and sounds that a piece names in its own folder. A daemon reads only its media folders, and
/// may be on another machine, so they are sent ahead of the piece, as stand-ins for the files.
class Companions {
 public:
  Companions(Session& session, Sources& sources, FileWatch& watch)
      : session_(session), sources_(sources), watch_(watch) {}

  /// Also has them watched. Throws as Session::call does.
  void send_for(const Source& piece);

 private:
  void visit(const Source& source);
  bool is_new_companion(const std::filesystem::path& file);
  void send_import(const std::filesystem::path& file);
  void send_sound(const std::filesystem::path& file);
  bool daemon_reaches(const std::filesystem::path& sound);

  Session& session_;
  Sources& sources_;
  FileWatch& watch_;
  std::filesystem::path folder_;
  std::vector<std::filesystem::path> visited_;
  std::map<std::string, FileStamp> uploaded_;
};

}  // namespace runnel::cli
