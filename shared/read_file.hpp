#pragma once

#include <cstddef>
#include <string>

namespace runnel {

/// The bytes of a file that the user named, or of standard input for "-". `limit` puts `most_bytes` into
/// words. Throws Error.
std::string read_whole_file(const std::string& path, std::size_t most_bytes, const std::string& limit);

}  // namespace runnel
