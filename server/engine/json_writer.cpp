#include "server/engine/json_writer.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "server/engine/cursor.hpp"

namespace runnel::engine {
namespace {

void write_string(Writer& out, std::string_view text) {
  const auto needs_escape = [](char c) {
    return c == '"' || c == '\\' || static_cast<unsigned char>(c) < 0x20;
  };
  out << "\"";
  while (!text.empty() && !out.full()) {
    const auto plain = static_cast<std::size_t>(std::ranges::find_if(text, needs_escape) - text.begin());
    out << text.substr(0, plain);
    if (plain == text.size()) break;
    const char c = text[plain];
    constexpr std::string_view kHex = "0123456789abcdef";
    const std::array<char, 6> code{'\\', 'u', '0', '0', kHex[c / 16], kHex[c % 16]};
    out << (c == '"'    ? "\\\""
            : c == '\\' ? "\\\\"
            : c == '\n' ? "\\n"
                        : std::string_view(code.data(), code.size()));
    text.remove_prefix(plain + 1);
  }
  out << "\"";
}

void write_stream(Writer& out, const Value& stream, std::size_t take) {
  Context context = Context::for_evaluation();
  Source source = Source::alone(to_stream(stream), context);
  const AtSite at_site(source.site());
  out << "[";
  for (std::size_t written = 0; written < take && !source.ended() && !out.full();) {
    const int wanted = static_cast<int>(std::min<std::size_t>(take - written, kMaxBlock));
    Block block(wanted);
    ++runtime().block;
    const int got = source.pull(block, wanted);
    for (int i = 0; i < got; ++i) {
      if (written++ > 0) out << ",";
      write_json(out, block.at(i), take);
    }
    runtime().progressed = true;
  }
  out << "]";
}

}  // namespace

void write_json(Writer& out, const Value& value, std::size_t take) {
  if (out.full() || !descend() || !spend()) return;
  const char* separator = "";
  switch (value.kind()) {
    case Kind::kNumber:
      if (!std::isfinite(value.number())) {
        const AtSite at_site(runtime().has_suspect ? runtime().suspect : runtime().site);
        return fail(kNotFinite);
      }
      out << value.number();
      break;
    case Kind::kBoolean:
      out << value;
      break;
    case Kind::kFraction:
      out << "\"" << value.fraction().numerator;
      if (value.fraction().denominator != 1) out << "/" << value.fraction().denominator;
      out << "\"";
      break;
    case Kind::kString:
      return write_string(out, value.text());
    case Kind::kList:
    case Kind::kFrame:
      out << "[";
      for (const Value& item : value.items()) write_json(out << std::exchange(separator, ","), item, take);
      out << "]";
      break;
    case Kind::kRecord:
      out << "{";
      for (const Field& field : value.as<Record>().items()) {
        write_string(out << std::exchange(separator, ","), field.key->text);
        write_json(out << ":", field.value, take);
      }
      out << "}";
      break;
    case Kind::kFunction:
      return write_string(out, "<function>");
    case Kind::kStream:
      return write_stream(out, value, take);
    case Kind::kPattern:
      return write_json(out, value.as<Playable>().preview(), take);
  }
}

}  // namespace runnel::engine
