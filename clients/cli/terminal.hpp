#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace runnel::cli {

/// Names and messages come from other clients too, so control characters but for tab and newline become `?`.
std::string printable(std::string_view text);

/// The words in lines that fit a narrow terminal, each line after `indent`.
std::string wrapped(const std::vector<std::string>& words, const std::string& indent);

/// Writes a line to standard output.
void say(std::string_view text);

/// Writes a line to standard error, after "runnel: ".
void complain(std::string_view text);

}  // namespace runnel::cli
