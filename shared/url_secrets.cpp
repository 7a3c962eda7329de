#include "shared/url_secrets.hpp"

#include <algorithm>

#include "shared/hash.hpp"
#include "shared/sound_ending.hpp"

namespace runnel {
namespace {

constexpr std::size_t kNone = std::string_view::npos;
constexpr std::string_view kSpaces = " \t\r\n\"";

/// A text that ends like the name of a sound file is loaded ahead, so such an ending must stay.
std::string_view without_file_ending(std::string_view value) {
  return has_sound_ending(value) ? value.substr(0, value.rfind('.')) : value;
}

template <class Visit>
void visit_word(std::string_view word, Visit visit) {
  const std::size_t query = std::min(word.find_first_of("?&"), word.size());
  std::size_t searched = 0;
  if (const std::size_t scheme = word.substr(0, word.find('?')).find("://"); scheme != kNone) {
    std::string_view authority = word.substr(scheme + 3);
    authority = authority.substr(0, authority.find_first_of("/?#"));
    if (const std::size_t at = authority.rfind('@'); at != kNone && at > 0) visit(authority.substr(0, at));
    searched = scheme + 3 + authority.size();
  }
  if (query > 0 && word.find('/') > query) return;
  for (std::size_t at = word.find_first_of("?&", searched); at != kNone;) {
    const std::size_t next = word.find('&', at + 1);
    const std::string_view field = word.substr(at, next - at);
    at = next;
    if (field.find('=') == kNone) continue;
    const std::string_view value = without_file_ending(field.substr(field.find('=') + 1));
    if (!value.empty()) visit(value);
  }
}

/// Shows each secret, and the text between it and the last one. Gives the text after them all.
template <class Visit>
std::string_view for_each_secret(std::string_view text, Visit visit) {
  if (text.find('=') == kNone && text.find('@') == kNone) return text;
  std::size_t shown = 0;
  for (std::size_t begin = 0, end = 0; begin < text.size(); begin = end + 1) {
    end = std::min(text.find_first_of(kSpaces, begin), text.size());
    visit_word(text.substr(begin, end - begin), [&](std::string_view secret) {
      const auto start = static_cast<std::size_t>(secret.data() - text.data());
      visit(text.substr(shown, start - shown), secret);
      shown = start + secret.size();
    });
  }
  return text.substr(shown);
}

}  // namespace

bool has_secrets(std::string_view text) {
  return for_each_secret(text, [](std::string_view /*before*/, std::string_view /*secret*/) {}).size() <
         text.size();
}

std::uint64_t hash_without_secrets(std::string_view text) {
  std::uint64_t hash = 0;
  const std::string_view rest =
      for_each_secret(text, [&](std::string_view before, std::string_view /*secret*/) {
        hash = hash_pair(hash, hash_text(before));
      });
  return hash ^ hash_text(rest);
}

std::string replace_secrets(std::string_view text, const std::function<std::string(std::string_view)>& by) {
  std::string replaced;
  const std::string_view rest = for_each_secret(text, [&](std::string_view before, std::string_view secret) {
    replaced.append(before).append(by(secret));
  });
  return replaced.append(rest);
}

std::string without_secrets(std::string_view text) {
  return replace_secrets(text, [](std::string_view /*secret*/) { return "..."; });
}

}  // namespace runnel
