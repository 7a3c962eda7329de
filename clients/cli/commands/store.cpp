// The commands that leave something with the daemon: a definition, a sound or a recording.
#include <filesystem>

#include "clients/cli/commands/commands.hpp"
#include "clients/cli/commands/flags.hpp"
#include "clients/cli/companions.hpp"
#include "clients/cli/terminal.hpp"
#include "clients/cli/views.hpp"

namespace runnel::cli {

void def_command(const Invocation& run) {
  std::string name;
  run.line.text("NAME", name, "What later pieces call it");
  PieceArgument piece(run.line);
  Session session(run.line);
  run.line.parse(run.arguments);
  if (name.empty()) run.line.reject("give a name and a piece, as in: runnel def tone -e '(sine 440)'");
  piece.check();
  const Source source = piece.load(run.sources);
  session.call("def", {{"name", name}, {"text", source.text}, {"source", source.name}});
}

void upload_command(const Invocation& run) {
  std::string path;
  std::string name;
  run.line.text("FILE", path, "A sound file, or - for standard input");
  run.line.text("--name NAME", name, "The name in (sample \"NAME\") (default: the file's own)");
  Session session(run.line);
  run.line.parse(run.arguments);
  if (path.empty()) run.line.reject("give a sound file");
  if (name.empty() && path == "-") run.line.reject("a sound from standard input needs --name");
  if (name.empty()) name = std::filesystem::path(path).filename();
  const Json sound = upload_file(session, name, path);
  say("(sample " + sound.at("name").dump() + ") has " + counted(sound.at("frames"), "frame") + " of " +
      counted(sound.at("channels"), "channel"));
}

void record_command(const Invocation& run) {
  std::string path;
  std::string format = "f32";
  bool stop = false;
  run.line.text("FILE", path, "A new file in the daemon's first --media folder; none stops the recording");
  run.line.choice("--format", format, {"f32", "s24", "s16"}, "Sample format");
  run.line.toggle("--stop", stop, "Stop the recording");
  Session session(run.line);
  run.line.parse(run.arguments);
  if (stop && !path.empty()) run.line.reject("give a file or --stop, not both");
  if (path == "stop") path.clear();  // nobody means a file of that name
  say(describe_recording(session.call("record", Params().with("path", path).with("format", format).json())));
}

}  // namespace runnel::cli
