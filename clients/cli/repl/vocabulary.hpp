#pragma once

#include <map>
#include <nlohmann/json_fwd.hpp>
#include <string>
#include <vector>

namespace runnel::cli {

/// The names that the REPL completes and explains.
class Vocabulary {
 public:
  /// Takes the daemon's answer to `describe`.
  void learn(const nlohmann::json& description);
  void add(const std::string& name, const std::string& signature, const std::string& help);

  bool has(const std::string& name) const { return words_.contains(name); }
  std::vector<std::string> completions(const std::string& beginning) const;
  /// Empty for an unknown name.
  std::string signature(const std::string& name) const;

  /// About a name or a family; failing that, the operations whose help has the word. Throws Error.
  std::string help(const std::string& topic) const;
  std::vector<std::string> families() const;

 private:
  struct Word {
    std::string signature;
    std::string help;
  };

  std::map<std::string, Word> words_;
  std::map<std::string, std::vector<std::string>> families_;
};

}  // namespace runnel::cli
