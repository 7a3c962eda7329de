#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

// The secrets of a text are those parts of its URLs that may be a password or a token: what stands between
// "://" and "@", and each value of a query. The text may also be a URL's end, such as "/rpc?token=abc".
// The daemon's own token is a secret wherever it stands, and so is a name that stands in for a secret.
namespace runnel {

/// Before other threads use what follows. A token under 8 bytes would turn up in ordinary words, so that is a
/// secret only where it is the whole text.
void treat_as_secret(std::string token);

/// A name to stand in for a secret: "hidden-" and 16 hexadecimal digits.
std::string stand_in_name(std::uint64_t number);
bool is_stand_in(std::string_view text);

// These two are safe on the audio thread.

bool has_secrets(std::string_view text);

/// `hash_text`, but the same whatever the secrets are.
std::uint64_t hash_without_secrets(std::string_view text);

std::string replace_secrets(std::string_view text, const std::function<std::string(std::string_view)>& by);

/// With "..." for each.
std::string without_secrets(std::string_view text);

/// For the log and for errors: the same, but it keeps the colon of "URL: cause".
std::string fit_to_show(std::string_view message);

/// Overwrites the token with as many asterisks. The bytes need not be text.
void blot_out_token(std::string& bytes);

}  // namespace runnel
