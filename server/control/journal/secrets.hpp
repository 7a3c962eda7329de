#pragma once

#include <map>
#include <string>
#include <string_view>

#include "server/language/compiler.hpp"

// A journal gets passed around, so a random name stands in it for each secret of a URL
// (shared/url_secrets.hpp). A replay reaches nothing and does without them. For resuming, they are in a file
// that only its owner can read.
namespace runnel::control {

std::string secrets_path(const std::string& journal_path);

/// One thread at a time.
class SecretKeeper {
 public:
  explicit SecretKeeper(std::string journal_path) : journal_path_(std::move(journal_path)) {}

  /// Equal secrets get equal names, so that strings compare as they did.
  language::TreePointer hide(const language::TreePointer& tree);

 private:
  std::string name_for(std::string_view secret);
  void store(const std::string& name, std::string_view secret) const;

  std::string journal_path_;
  std::map<std::string, std::string, std::less<>> names_;  // by secret
};

class KeptSecrets {
 public:
  /// The file need not be there.
  explicit KeptSecrets(const std::string& journal_path);

  /// Throws Error if one of the tree's secrets was not kept.
  language::TreePointer reveal(const language::TreePointer& tree) const;

 private:
  std::string path_;
  std::map<std::string, std::string, std::less<>> secrets_;  // by name
};

}  // namespace runnel::control
