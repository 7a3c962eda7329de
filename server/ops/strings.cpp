#include <charconv>

#include "server/engine/json_writer.hpp"
#include "server/ops/support.hpp"
#include "shared/encoding.hpp"

namespace runnel::ops {
namespace {

constexpr std::string_view kFamily = "Strings";

class TextBuilder final : public Writer {
 public:
  void put(std::string_view text) override {
    characters_.resize(characters_.size() + text.size());
    text.copy(characters_.end() - text.size(), text.size());  // std::ranges::copy goes a byte at a time
  }
  void reserve(std::size_t size) { characters_.reserve(size); }
  bool full() const override { return failed(); }

  /// A string as it is, a fraction as 1/4, and anything else as JSON.
  void add(const Value& value) {
    constexpr std::size_t kElementsShown = 8;
    if (value.is(Kind::kString)) return put(value.text());
    if (!value.is(Kind::kFraction)) return write_json(*this, value, kElementsShown);
    *this << value.fraction().numerator;
    if (value.fraction().denominator != 1) *this << "/" << value.fraction().denominator;
  }

  std::span<char> characters() const { return characters_; }
  Value finish() const { return String::copy_of({characters_.data(), characters_.size()}); }

 private:
  Vector<char> characters_;
};

Value joined(std::string_view separator, Arguments parts) {
  // With room made once, no part is moved again, and a text that cannot fit fails before it is written.
  std::size_t size = 0;
  for (const Value& part : parts)
    size += separator.size() + (part.is(Kind::kString) ? part.text().size() : 0);
  TextBuilder text;
  text.reserve(size);
  for (const Value& part : parts) {
    if (&part != parts.data()) text.put(separator);
    text.add(part);
  }
  return text.finish();
}

const Operation kStr(kFamily, {.signature = "str parts:any... -> string",
                               .help = "Its arguments as text, one after another.",
                               .example = "(str \"kick\" 2 \".wav\")",
                               .run = [](const Call& call) { return joined("", call); }});

const Operation kJoinText(kFamily, {.signature = "join-text separator:string parts:stream -> string",
                                    .help = "The items of a list as text, with a separator between them.",
                                    .example = "(join-text \" \" [\"bd\" \"sn\"])",
                                    .run = [](const Call& call) {
                                      return joined(call[0].text(), to_list(call[1]).items());
                                    }});

const Operation kSplit(
    kFamily, {.signature = "split separator:string text:string -> list",
              .help = "The parts of a string between separators; an empty separator gives its characters.",
              .example = "(split \" \" \"bd sn\")",
              .run = [](const Call& call) -> Value {
                const std::string_view separator = call[0].text();
                Vector<Value> parts;
                for (std::string_view text = call[1].text();
                     spend() && (!separator.empty() || !text.empty());) {
                  const std::size_t size = separator.empty() ? character_size(text) : text.find(separator);
                  parts.push_back(String::copy_of(text.substr(0, size)));
                  if (size == std::string_view::npos) break;
                  text.remove_prefix(size + separator.size());
                }
                return List::of(parts);
              }});

const Operation kReplace(kFamily,
                         {.signature = "replace old:string new:string text:string -> string",
                          .help = "The text with every occurrence of one string replaced by another.",
                          .example = "(replace \"bd\" \"kick\" \"bd sn bd\")",
                          .run = [](const Call& call) {
                            return kJoinText(call[1], kSplit(call[0], call[2]));
                          }});

std::string_view after_characters(std::string_view text, std::int64_t count) {
  for (; count > 0 && !text.empty(); --count) text.remove_prefix(character_size(text));
  return text;
}

const Operation kSubstring(
    kFamily,
    {.signature = "substring from:number to:number text:string -> string",
     .help = "The characters from one index up to, but not including, another.",
     .example = "(substring 0 4 \"kick drum\")",
     .run = [](const Call& call) -> Value {
       const std::int64_t from = to_count(call[0].number(), "`from`");
       const std::string_view tail = after_characters(call[2].text(), from);
       return String::copy_of(tail.substr(
           0, tail.size() - after_characters(tail, to_count(call[1].number(), "`to`") - from).size()));
     }});

template <char kFirst, char kLast>
Value change_case(const Call& call) {
  TextBuilder text;
  text.add(call[0]);
  for (char& c : text.characters()) c = c >= kFirst && c <= kLast ? static_cast<char>(c ^ 0x20) : c;
  return text.finish();
}

const Operation kUpper(kFamily, {.signature = "upper text:string -> string",
                                 .help = "The text with a to z in capitals.",
                                 .example = "(upper \"bd\")",
                                 .run = change_case<'a', 'z'>});
const Operation kLower(kFamily, {.signature = "lower text:string -> string",
                                 .help = "The text with A to Z in small letters.",
                                 .example = "(lower \"BD\")",
                                 .run = change_case<'A', 'Z'>});

const Operation kStartsWith(kFamily, {.signature = "starts-with start:string text:string -> boolean",
                                      .help = "Whether the text begins with a string.",
                                      .example = "(starts-with \"/fader\" \"/fader/1\")",
                                      .run = [](const Call& call) {
                                        return Value::boolean(call[1].text().starts_with(call[0].text()));
                                      }});

const Operation kCodes(kFamily, {.signature = "char-codes text:string -> list",
                                 .help = "The Unicode numbers of a string's characters.",
                                 .example = "(char-codes \"bach\")",
                                 .run = [](const Call& call) -> Value {
                                   Vector<Value> codes;
                                   for (std::string_view text = call[0].text(); !text.empty();
                                        text.remove_prefix(character_size(text))) {
                                     const Character character = first_character(text);
                                     codes.push_back(static_cast<double>(character.size > 0 ? character.code
                                                                                            : U'\uFFFD'));
                                   }
                                   return List::of(codes);
                                 }});

const Operation kNumber(
    kFamily,
    {.signature = "number x:any -> number",
     .help = "The number that a string spells, that a fraction is nearest to, or 0 or 1 for a truth.",
     .example = "(number \"440.5\")",
     .run = [](const Call& call) -> Value {
       if (!call[0].is(Kind::kString))
         return call[0].is(Kind::kBoolean) ? call[0].number() : to_number(call[0], "`x`");
       std::string_view text = call[0].text();
       text.remove_prefix(std::min(text.size(), text.find_first_not_of(" \t\r\n+")));
       text = text.substr(0, text.find_last_not_of(" \t\r\n") + 1);
       double number = NAN;
       const bool whole =
           std::from_chars(text.data(), text.data() + text.size(), number).ptr == text.data() + text.size();
       if (!whole || !std::isfinite(number))
         fail("number expected text that spells a number, but got ", call[0]);
       return failed() ? 0 : number;
     }});

}  // namespace
}  // namespace runnel::ops
