#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <optional>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "server/engine/code.hpp"
#include "server/language/compiler.hpp"

namespace runnel::language {

/// What is known of compiled code without running it.
struct Facts {
  engine::Identity identity;
  engine::Traits traits = 0;
  bool recursive = false;  // it leads back to a definition that was still being compiled

  void include(const Facts& part) {
    identity = engine::combine(identity, part.identity);
    traits |= part.traits;
    recursive = recursive || part.recursive;
  }
};

/// One tree of a program: the piece, a piece it imports, or one of the server's definitions.
struct Module {
  const protocol::Tree* tree = nullptr;
  engine::Site first_site = 0;
  std::uint64_t hash = 0;               // of the whole tree
  std::vector<protocol::NodeId> forms;  // at the top level
  std::unordered_map<std::string_view, std::vector<std::uint32_t>> definitions;
  std::unordered_map<protocol::NodeId, std::uint32_t> global_of;  // for each top-level `def`
  std::vector<const Module*> imports;
  std::uint32_t value = 0;  // the global that is the module's own value
  bool loading = true;
};

/// Something that is evaluated once in a performance.
struct Global {
  enum class State : std::uint8_t { kWaiting, kCompiling, kCompiled };

  const Module* module;
  std::optional<protocol::NodeId> node;  // nothing for the module's own value
  std::size_t position;                  // of its form among the module's
  engine::Lambda* lambda;
  State state = State::kWaiting;
  Facts facts = {};
  std::vector<std::uint32_t> uses = {};
};

/// Gathers the trees of a program, and finds the definition that a name means.
class Linker {
 public:
  Linker(TreePointer piece, const Surroundings& surroundings);

  /// Compiles everything the piece defines or uses. Throws Error.
  Program link();

  /// The nearest definition: the module's own, an imported one, or the server's.
  std::optional<std::uint32_t> find(const Global& user, std::string_view name);
  void list_names(const Module& module, std::vector<std::string_view>& names) const;

  /// The module that a call of `import` means; null if the node is anything else.
  const Module* imported_by(const Module& module, protocol::NodeId node);

  std::uint32_t add_global(const Module& module, std::optional<protocol::NodeId> node, std::size_t position,
                           std::string_view name);

  /// Compiles the global unless that has begun.
  const Global& compiled(std::uint32_t index);

  const Global& global(std::uint32_t index) const { return globals_[index]; }
  engine::Code& code() { return *code_; }

  /// Notes a string of the piece, in case it turns out to name a sound.
  void note_string(std::string_view text, engine::Site site);
  void note_use(const engine::Operation& operation);

  int depth = 0;  // of the compiler's recursion

 private:
  const Module& load(TreePointer tree, std::string_view name);
  static std::optional<std::uint32_t> find_imported(const Module& module, std::string_view name,
                                                    std::vector<const Module*>& seen);
  void order_ahead();
  void guess_banks();

  const Surroundings& surroundings_;
  TreePointer piece_;
  std::shared_ptr<engine::Code> code_ = std::make_shared<engine::Code>();
  std::vector<TreePointer> trees_;
  std::deque<Module> modules_;
  std::deque<Global> globals_;
  std::vector<std::uint32_t> finished_;  // in the order that compiling them ended
  std::map<std::string, const Module*, std::less<>> by_source_;
  std::map<std::pair<const Module*, std::string>, const Module*> by_import_;
  std::map<std::string, const Module*, std::less<>> by_server_name_;
  std::vector<engine::Code::SoundName> guessed_sounds_;
  std::vector<std::pair<std::string_view, engine::Site>> strings_;
  bool computes_sound_names_ = false;
  bool uses_patterns_ = false;
  engine::Site next_site_ = 0;
};

}  // namespace runnel::language
