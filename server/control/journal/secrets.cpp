#include "server/control/journal/secrets.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <iomanip>
#include <random>
#include <sstream>

#include "server/control/log.hpp"
#include "shared/encoding.hpp"
#include "shared/url_secrets.hpp"

namespace runnel::control {
namespace {

bool holds_secrets(const protocol::Node& node) {
  return node.kind == protocol::NodeKind::kString && has_secrets(node.text);
}

language::TreePointer rewritten(const language::TreePointer& tree,
                                const std::function<std::string(std::string_view)>& replace) {
  if (std::ranges::none_of(tree->nodes, holds_secrets)) return tree;
  auto copy = std::make_shared<protocol::Tree>(*tree);
  for (protocol::Node& node : copy->nodes) {
    if (holds_secrets(node)) node.text = replace_secrets(node.text, replace);
  }
  return copy;
}

}  // namespace

std::string secrets_path(const std::string& journal_path) { return journal_path + ".secrets"; }

language::TreePointer SecretKeeper::hide(const language::TreePointer& tree) {
  return rewritten(tree, [&](std::string_view secret) { return name_for(secret); });
}

std::string SecretKeeper::name_for(std::string_view secret) {
  if (const auto known = names_.find(secret); known != names_.end()) return known->second;
  std::random_device chance;
  const std::string name = stand_in_name(std::uniform_int_distribution<std::uint64_t>()(chance));
  std::error_code no_file;
  if (std::filesystem::is_regular_file(journal_path_, no_file)) store(name, secret);
  return names_[std::string(secret)] = name;
}

/// The line break comes first, in case the last line was cut short.
void SecretKeeper::store(const std::string& name, std::string_view secret) const {
  constexpr mode_t kOwnerOnly = 0600;
  const std::string path = secrets_path(journal_path_);
  std::ostringstream quoted;
  quoted << '\n' << name << ' ' << std::quoted(secret);
  const std::string line = quoted.str();
  const int file = open(path.c_str(), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC | O_NOFOLLOW, kOwnerOnly);
  if (file < 0 || fchmod(file, kOwnerOnly) != 0 ||
      write(file, line.data(), line.size()) != std::ssize(line)) {
    log_warning(fmt::format("cannot write \"{}\": {}; --resume will leave out a piece with a secret", path,
                            std::strerror(errno)));
  }
  if (file >= 0) close(file);
}

KeptSecrets::KeptSecrets(const std::string& journal_path) : path_(secrets_path(journal_path)) {
  std::ostringstream bytes;
  bytes << std::ifstream(path_, std::ios::binary).rdbuf();
  try {
    std::istringstream lines(decode_text(bytes.str(), path_));
    for (std::string line; std::getline(lines, line);) {
      std::istringstream words(line);
      if (std::string name, secret; words >> name >> std::quoted(secret)) secrets_[name] = secret;
    }
  } catch (const Error& error) {
    log_warning(with_place(error));
  }
}

language::TreePointer KeptSecrets::reveal(const language::TreePointer& tree) const {
  return rewritten(tree, [&](std::string_view name) {
    if (!is_stand_in(name)) return std::string(name);
    const auto kept = secrets_.find(name);
    if (kept == secrets_.end())
      throw Error(fmt::format("a token, password or query that it holds is not in \"{}\"", path_));
    return kept->second;
  });
}

}  // namespace runnel::control
