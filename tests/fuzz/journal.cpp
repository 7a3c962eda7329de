#include <sys/mman.h>
#include <unistd.h>

#include "server/control/journal/records.hpp"
#include "tests/fuzz/targets.hpp"

namespace runnel::fuzz {
namespace {

using namespace control;
using nlohmann::json;

/// The path of a file in memory that holds these bytes until the next call.
std::string path_holding(std::string_view bytes) {
  static const int kDescriptor = memfd_create("journal", MFD_CLOEXEC);
  require(ftruncate(kDescriptor, 0) == 0 &&
              pwrite(kDescriptor, bytes.data(), bytes.size(), 0) == std::ssize(bytes),
          "the input can be put in a file");
  return "/proc/self/fd/" + std::to_string(kDescriptor);
}

template <class Read, class Write>
void check_rewriting(const json& record, Read read, Write write) {
  const json written = write(read(record));
  require(write(read(written)) == written, "a record that is written again reads back the same");
}

void check_tree(const json& record) {
  check_rewriting(record, tree_from, [](const language::TreePointer& tree) {
    for (protocol::NodeId id = 0; id < tree->nodes.size(); ++id)
      require(tree->place(id).known, "each node has a place");
    return tree_record(*tree);
  });
}

void read_records(const JournalRun& run, const std::string& path) {
  RecordedLibrary stored;
  for_each_record(run, path, [&](const std::string& type, const json& record) {
    stored.follow(record);
    if (type == "piece") check_tree(record.at("tree"));
    if (type == "command") check_rewriting(record, command_from, command_record);
    if (type == "audience") check_rewriting(record, event_from, event_record);
  });
}

}  // namespace

void journal(std::string_view bytes) {
  const std::string path = path_holding(bytes);
  try {
    for (const JournalRun& run : read_journal(path)) read_records(run, path);
  } catch (const Error& error) {
    const std::string_view cause = error.what();
    require(mentions(cause, path), "an error names the journal", cause);
    require(
        mentions(cause, "line ") || mentions(cause, "of version") || mentions(cause, "is not a file that"),
        "an error names the line, or the kind of file", cause);
  }
}

}  // namespace runnel::fuzz
