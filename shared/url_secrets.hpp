#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

// The secrets of a text are those parts of its URLs that may be a password or a token: what stands between
// "://" and "@", and each value of a query. The text may also be a URL's end, such as "/rpc?token=abc".
namespace runnel {

// These two are safe on the audio thread.

bool has_secrets(std::string_view text);

/// `hash_text`, but the same whatever the secrets are.
std::uint64_t hash_without_secrets(std::string_view text);

std::string replace_secrets(std::string_view text, const std::function<std::string(std::string_view)>& by);

/// With "..." for each.
std::string without_secrets(std::string_view text);

}  // namespace runnel
