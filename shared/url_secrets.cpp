#include "shared/url_secrets.hpp"

#include <algorithm>
#include <utility>

#include "shared/hash.hpp"
#include "shared/sound_ending.hpp"

namespace runnel {
namespace {

constexpr std::size_t kNone = std::string_view::npos;
constexpr std::string_view kSpaces = " \t\r\n\"";
constexpr std::string_view kStandIn = "hidden-";
constexpr std::string_view kDigits = "0123456789abcdef";
constexpr std::size_t kStandInSize = kStandIn.size() + 16;
constexpr std::size_t kShortestToken = 8;

std::string own_token;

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

/// Where a secret lies in a text.
struct Extent {
  std::size_t begin = kNone;
  std::size_t end = kNone;
};

Extent find_token(std::string_view text, std::size_t from) {
  const std::string& token = own_token;
  if (token.empty() || (token.size() < kShortestToken && text != token)) return {};
  const std::size_t begin = text.find(token, from);
  return begin == kNone ? Extent() : Extent{begin, begin + token.size()};
}

Extent find_stand_in(std::string_view text, std::size_t from) {
  std::size_t begin = text.find(kStandIn, from);
  while (begin != kNone && !is_stand_in(text.substr(begin, kStandInSize)))
    begin = text.find(kStandIn, begin + 1);
  return begin == kNone ? Extent() : Extent{begin, begin + kStandInSize};
}

/// Shows the secrets of all kinds, in order of their beginnings. They may overlap.
template <class Visit>
void visit_extents(std::string_view text, Visit visit) {
  Extent token = find_token(text, 0);
  Extent stand_in = find_stand_in(text, 0);
  const auto catch_up = [&](std::size_t place) {
    while (std::min(token.begin, stand_in.begin) < place) {
      visit(token.begin < stand_in.begin ? std::exchange(token, find_token(text, token.end))
                                         : std::exchange(stand_in, find_stand_in(text, stand_in.end)));
    }
  };
  const bool may_have_url = text.find('=') != kNone || text.find('@') != kNone;
  for (std::size_t begin = 0, end = 0; may_have_url && begin < text.size(); begin = end + 1) {
    end = std::min(text.find_first_of(kSpaces, begin), text.size());
    visit_word(text.substr(begin, end - begin), [&](std::string_view secret) {
      const auto start = static_cast<std::size_t>(secret.data() - text.data());
      catch_up(start);
      visit(Extent{start, start + secret.size()});
    });
  }
  catch_up(text.size());
}

/// Shows each secret, and the text between it and the last one. Gives the text after them all.
template <class Visit>
std::string_view for_each_secret(std::string_view text, Visit visit) {
  std::size_t shown = 0;
  Extent held{0, 0};  // until it is known that the next does not overlap it
  const auto show = [&] {
    if (held.end > 0)
      visit(text.substr(shown, held.begin - shown), text.substr(held.begin, held.end - held.begin));
    shown = held.end;
  };
  visit_extents(text, [&](Extent next) {
    if (next.begin >= held.end) {
      show();
      held = next;
    }
    held.end = std::max(held.end, next.end);
  });
  show();
  return text.substr(shown);
}

}  // namespace

void treat_as_secret(std::string token) { own_token = std::move(token); }

std::string stand_in_name(std::uint64_t number) {
  std::string name(kStandIn);
  for (; name.size() < kStandInSize; number /= kDigits.size()) name += kDigits[number % kDigits.size()];
  return name;
}

bool is_stand_in(std::string_view text) {
  return text.size() == kStandInSize && text.starts_with(kStandIn) &&
         text.find_first_not_of(kDigits, kStandIn.size()) == kNone;
}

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

std::string fit_to_show(std::string_view message) {
  return replace_secrets(message,
                         [](std::string_view secret) { return secret.ends_with(':') ? "...:" : "..."; });
}

void blot_out_token(std::string& bytes) {
  for (Extent token = find_token(bytes, 0); token.begin != kNone; token = find_token(bytes, token.end))
    std::fill(bytes.data() + token.begin, bytes.data() + token.end, '*');
}

}  // namespace runnel
