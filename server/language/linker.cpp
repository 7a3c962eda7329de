#include "server/language/linker.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cctype>
#include <set>

#include "server/language/translator.hpp"
#include "shared/hash.hpp"
#include "shared/sound_ending.hpp"
#include "shared/url_secrets.hpp"

namespace runnel::language {

using protocol::NodeId;
using protocol::NodeKind;

namespace {

std::uint64_t hash_of(const protocol::Tree& tree) {
  std::uint64_t hash = 0;
  for (const protocol::Node& node : tree.nodes) {
    for (const std::uint64_t word :
         {static_cast<std::uint64_t>(node.kind), std::bit_cast<std::uint64_t>(node.number),
          hash_text(node.text), node.children.size(), static_cast<std::uint64_t>(node.numerator),
          static_cast<std::uint64_t>(node.denominator)}) {
      hash = hash_pair(hash, word);
    }
    for (const std::string& name : node.names) hash = hash_pair(hash, hash_text(name));
  }
  return hash;
}

}  // namespace

Linker::Linker(TreePointer piece, const Surroundings& surroundings)
    : surroundings_(surroundings), piece_(std::move(piece)) {}

Program Linker::link() {
  code_->select = engine::find_operation("select");
  code_->main = load(piece_, "").value;
  // In the order written, so that a long chain of definitions needs no deep recursion.
  for (std::uint32_t index = 0; index < globals_.size(); ++index) compiled(index);
  order_ahead();
  if (uses_patterns_) guess_banks();
  if (computes_sound_names_)
    code_->sounds.insert(code_->sounds.end(), guessed_sounds_.begin(), guessed_sounds_.end());
  return {code_, trees_};
}

const Module& Linker::load(TreePointer tree, std::string_view name) {
  Module& module = modules_.emplace_back();
  module.tree = tree.get();
  module.first_site = next_site_;
  module.hash = hash_of(*tree);
  next_site_ += static_cast<engine::Site>(tree->nodes.size());
  by_source_.emplace(tree->source, &module);
  const protocol::Node& root = (*tree)[tree->root];
  module.forms = root.kind == NodeKind::kDo ? root.children : std::vector{tree->root};
  trees_.push_back(std::move(tree));

  for (std::size_t position = 0; position < module.forms.size(); ++position) {
    const NodeId form = module.forms[position];
    const protocol::Node& node = (*module.tree)[form];
    if (const Module* imported = imported_by(module, form)) module.imports.push_back(imported);
    if (node.kind != NodeKind::kDefine) continue;
    module.global_of[form] = add_global(module, node.children[0], position, node.text);
    module.definitions[node.text].push_back(module.global_of[form]);
  }
  module.value = add_global(module, std::nullopt, module.forms.size(), name);
  module.loading = false;
  return module;
}

const Module* Linker::imported_by(const Module& module, NodeId id) {
  const protocol::Tree& tree = *module.tree;
  const protocol::Node& node = tree[id];
  if (node.kind != NodeKind::kCall) return nullptr;
  const protocol::Node& head = tree[node.children[0]];
  if (head.kind != NodeKind::kVariable || head.text != "import" || module.definitions.contains("import"))
    return nullptr;
  if (node.children.size() != 2 || tree[node.children[1]].kind != NodeKind::kString) {
    throw Error("import expected one file name, written out as a string", tree.place(id));
  }
  if (!surroundings_.import) throw Error("import is not available here", tree.place(id));
  const std::string& name = tree[node.children[1]].text;
  const Module*& known = by_import_[{&module, name}];
  if (known != nullptr) return known;

  constexpr std::size_t kMaxModules = 1000;
  if (by_import_.size() > kMaxModules)
    throw Error("more than " + std::to_string(kMaxModules) + " imports", tree.place(id));
  TreePointer imported;
  try {
    imported = surroundings_.import(name, tree);
  } catch (const Error& error) {
    throw error.place().known ? error : Error(error.what(), tree.place(id));
  }
  const auto same = by_source_.find(imported->source);
  if (same == by_source_.end()) return known = &load(std::move(imported), name);
  if (same->second->loading)
    throw Error("\"" + name + "\" imports itself, directly or through another piece", tree.place(id));
  return known = same->second;
}

std::uint32_t Linker::add_global(const Module& module, std::optional<NodeId> node, std::size_t position,
                                 std::string_view name) {
  engine::Lambda& lambda = code_->lambdas.emplace_back();
  lambda.name = name;
  code_->globals.push_back(&lambda);
  code_->used_later.push_back(false);
  globals_.push_back({&module, node, position, &lambda});
  return static_cast<std::uint32_t>(globals_.size() - 1);
}

const Global& Linker::compiled(std::uint32_t index) {
  Global& global = globals_[index];
  if (global.state != Global::State::kWaiting) return global;
  global.state = Global::State::kCompiling;
  Translator(*this, global).translate_global();
  global.state = Global::State::kCompiled;
  finished_.push_back(index);
  return global;
}

std::optional<std::uint32_t> Linker::find(const Global& user, std::string_view name) {
  const Module& module = *user.module;
  if (const auto own = module.definitions.find(name); own != module.definitions.end()) {
    // A name defined twice means the latest before the use; only a function means itself by its own name.
    const auto& all = own->second;
    const bool is_function = user.node && (*module.tree)[*user.node].kind == NodeKind::kFunction;
    const auto after =
        std::ranges::lower_bound(all, user.position + (is_function ? 1 : 0), {},
                                 [&](std::uint32_t index) { return globals_[index].position; });
    return after == all.begin() ? all.front() : *(after - 1);
  }
  std::vector<const Module*> seen;
  if (const auto imported = find_imported(module, name, seen)) return imported;
  if (const auto known = by_server_name_.find(name); known != by_server_name_.end())
    return known->second->value;
  if (surroundings_.definitions == nullptr) return std::nullopt;
  const auto stored = surroundings_.definitions->find(name);
  if (stored == surroundings_.definitions->end()) return std::nullopt;
  return (by_server_name_[stored->first] = &load(stored->second, name))->value;
}

std::optional<std::uint32_t> Linker::find_imported(const Module& module, std::string_view name,
                                                   std::vector<const Module*>& seen) {
  for (auto latest = module.imports.rbegin(); latest != module.imports.rend(); ++latest) {
    const Module& imported = **latest;
    if (std::ranges::find(seen, &imported) != seen.end()) continue;
    seen.push_back(&imported);
    if (const auto own = imported.definitions.find(name); own != imported.definitions.end())
      return own->second.back();
    if (const auto deeper = find_imported(imported, name, seen)) return deeper;
  }
  return std::nullopt;
}

void Linker::list_names(const Module& module, std::vector<std::string_view>& names) const {
  for (const auto& entry : module.definitions) names.push_back(entry.first);
  for (const Module* imported : module.imports) {
    for (const auto& entry : imported->definitions) names.push_back(entry.first);
  }
  if (surroundings_.definitions == nullptr) return;
  for (const auto& entry : *surroundings_.definitions) names.push_back(entry.first);
}

void Linker::note_use(const engine::Operation& operation) {
  computes_sound_names_ |= operation.has(engine::kLoads);
  uses_patterns_ |= operation.info().family == "Patterns";
}

/// Any word of any string may come to name a folder of samples, which must be there for its first hit.
void Linker::guess_banks() {
  constexpr std::size_t kMostBanks = 4096;
  constexpr std::string_view kNotation = " \t\r\n[]<>{}(),|*/!@?%:~'";
  std::set<std::string_view> words;
  for (auto [text, site] : strings_) {
    if (has_secrets(text)) continue;  // a journal would list its words among the sounds
    while (!text.empty() && words.size() < kMostBanks) {
      const std::string_view word = text.substr(0, text.find_first_of(kNotation));
      text.remove_prefix(std::min(word.size() + 1, text.size()));
      if (!word.empty() && words.insert(word).second)
        code_->sounds.push_back({std::string(word) + ":0", site, false});
    }
  }
}

void Linker::note_string(std::string_view text, engine::Site site) {
  strings_.emplace_back(text, site);
  if (has_sound_ending(text)) guessed_sounds_.push_back({std::string(text), site, false});
}

void Linker::order_ahead() {
  std::vector<bool> reached(globals_.size());
  for (std::vector<std::uint32_t> open{code_->main}; !open.empty();) {
    const std::uint32_t index = open.back();
    open.pop_back();
    if (!reached[index]) open.insert(open.end(), globals_[index].uses.begin(), globals_[index].uses.end());
    reached[index] = true;
  }
  std::ranges::copy_if(finished_, std::back_inserter(code_->ahead),
                       [&](std::uint32_t index) { return reached[index]; });
}

}  // namespace runnel::language
