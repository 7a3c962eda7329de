#include <nlohmann/json.hpp>
#include <utility>

#include "protocol/json.hpp"
#include "protocol/ordered_json.hpp"
#include "protocol/scanner.hpp"
#include "protocol/tree_size.hpp"
#include "shared/decoded_view.hpp"

namespace runnel::protocol {
namespace {

/// Outside strings, turns the unusual spaces that JSON refuses into plain ones.
std::string with_plain_spaces(std::string_view text) {
  std::string plain;
  plain.reserve(text.size());
  bool in_string = false;
  for (bool escaped = false; !text.empty();) {
    const Character character = first_character(text);
    plain +=
        !in_string && character.size > 1 && is_blank(character.code) ? " " : text.substr(0, character.size);
    in_string = character.code != '\n' && in_string != (character.code == '"' && !escaped);
    escaped = !escaped && character.code == '\\';
    text.remove_prefix(character.size);
  }
  return plain;
}

/// `["sine", 440]` and `["noise"]` are JSON; `[1 2]`, `["a" "b"]` and `{freq 440}` are text. Broken JSON
/// should get a JSON error, so the first punctuation decides, not whether it parses.
bool looks_like_json(std::string_view text, const TreeLimits& limits) {
  using Kind = Skimmer::Kind;
  Skimmer skimmer(text, Skimmer::Spelling::kText);
  Skimmer::Token token = skimmer.next();
  if (token.kind == Kind::kWord) {
    return (token.text.starts_with("//") || token.text.starts_with("/*")) &&
           !Skimmer(text, Skimmer::Spelling::kJson).next().text.starts_with('(');
  }
  if (token.kind != Kind::kOpen) return false;
  while (token.kind == Kind::kOpen && !token.is("(") && std::cmp_less_equal(skimmer.depth(), limits.nesting))
    token = skimmer.next();
  if (token.kind == Kind::kWord) return token.text.starts_with('/') && token.text.size() > 1;
  if (token.kind != Kind::kString) return false;
  if (text.substr(skimmer.offset()).starts_with(',')) return true;  // as text, megabytes may be one word
  token = skimmer.next();
  return token.kind == Kind::kEnd || token.is("]") ||
         (token.kind == Kind::kWord && token.text.find_first_of(",:/") == 0);
}

Skimmer::Spelling spelling_of(std::string_view text, const std::string& source, const TreeLimits& limits) {
  const bool is_json = source.ends_with(".json") ? text.find_first_of("[{/") < text.find_first_of("(;")
                                                 : looks_like_json(text, limits);
  return is_json ? Skimmer::Spelling::kJson : Skimmer::Spelling::kText;
}

}  // namespace

std::size_t measure_piece(std::string_view bytes, const std::string& source, const TreeLimits& limits) {
  std::string storage;
  const std::string_view text = decoded_view(bytes, source, storage);
  return check_piece_size(text, spelling_of(text, source, limits), source, limits);
}

Tree read_piece(std::string_view bytes, std::string source, const TreeLimits& limits) {
  std::string storage;
  const std::string_view text = decoded_view(bytes, source, storage);
  const Skimmer::Spelling spelling = spelling_of(text, source, limits);
  if (text.size() >= kWorthSkimming) check_piece_size(text, spelling, source, limits);
  if (spelling == Skimmer::Spelling::kText) return read_text(text, std::move(source), limits);
  const nlohmann::json value =
      parse_json_with_trees(with_plain_spaces(text), source, limits, TreesAre::kTheWhole);
  return read_json(value, std::move(source), limits);
}

}  // namespace runnel::protocol
