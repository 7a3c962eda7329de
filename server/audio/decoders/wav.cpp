#include <algorithm>
#include <cstring>
#include <optional>

#include "server/audio/decoders/decoder.hpp"

namespace runnel::audio {
namespace {

constexpr std::uint64_t kUnknownSize = 0xffffffff;
constexpr int kMostChunks = 10000;
constexpr unsigned kIntegers = 1;
constexpr unsigned kFloats = 3;
constexpr unsigned kExtensible = 0xfffe;

/// Zero where the bytes run out.
std::uint64_t field(const std::string& bytes, std::size_t offset, std::size_t width) {
  std::uint64_t value = 0;
  if (offset + width <= bytes.size()) std::memcpy(&value, bytes.data() + offset, width);
  return value;
}

struct Chunk {
  std::string name;
  std::uint64_t offset = 0;  // of its body
  std::uint64_t size = 0;
};

std::optional<Chunk> chunk_at(const OpenFile& file, std::uint64_t offset) {
  const std::string header = file.read(offset, 8);
  const std::string name = header.substr(0, 4);
  const bool named = std::ranges::all_of(name, [](char c) { return c >= ' ' && c <= '~'; });
  if (header.size() < 8 || !named) return std::nullopt;
  return Chunk{name, offset + 8, field(header, 4, 4)};
}

/// An odd chunk should be padded with a zero, but some writers pad with anything, or not at all.
std::optional<Chunk> chunk_after(const OpenFile& file, const Chunk& chunk) {
  const std::uint64_t end = chunk.offset + chunk.size;
  std::optional<Chunk> unpadded = chunk_at(file, end);
  if (chunk.size % 2 == 0 || (unpadded && (unpadded->name == "data" || unpadded->name == "fmt ")))
    return unpadded;
  std::optional<Chunk> padded = chunk_at(file, end + 1);
  return padded ? padded : unpadded;
}

/// A writer that was cut off, or wrote to a pipe, leaves no true size; the samples then run to the end.
std::uint64_t data_size(const OpenFile& file, const Chunk& data, std::optional<std::uint64_t> long_size) {
  const std::uint64_t rest = file.size() - data.offset;
  if (data.size == kUnknownSize && !long_size) return rest;
  const std::uint64_t declared = data.size == kUnknownSize ? *long_size : data.size;
  if (declared > 0) return std::min(declared, rest);
  const std::optional<Chunk> next = chunk_at(file, data.offset);
  return next && next->offset + next->size <= file.size() ? 0 : rest;
}

}  // namespace

std::unique_ptr<Decoder> open_wav(const OpenFile& file) {
  const std::uint64_t start = file.start();
  const std::string head = file.read(start, 12);
  const bool riff = head.starts_with("RIFF") || head.starts_with("RF64") || head.starts_with("BW64");
  if (!riff || !head.ends_with("WAVE")) return nullptr;

  std::string format;
  std::optional<Chunk> data;
  std::optional<std::uint64_t> long_size;
  std::optional<Chunk> chunk = chunk_at(file, start + head.size());
  for (int count = 0; chunk && count < kMostChunks && (format.empty() || !data); ++count) {
    if (chunk->name == "ds64") long_size = field(file.read(chunk->offset, 16), 8, 8);
    if (chunk->name == "fmt ") format = file.read(chunk->offset, std::min<std::uint64_t>(chunk->size, 40));
    if (chunk->name == "data") {
      chunk->size = data_size(file, *chunk, long_size);
      data = chunk;
    }
    chunk = chunk_after(file, *chunk);
  }
  if (format.empty()) file.refuse("it is a WAV file without a \"fmt \" chunk");
  if (!data) file.refuse("it is a WAV file without a \"data\" chunk");

  const std::uint64_t encoding = field(format, field(format, 0, 2) == kExtensible ? 24 : 0, 2);
  if (encoding != kIntegers && encoding != kFloats) return nullptr;
  const auto channels = static_cast<int>(field(format, 2, 2));
  if (channels == 0) file.refuse("its header says that it has no channels");
  // Samples may lie in wider containers than their bits need, which only the size of a frame tells.
  const auto needed = static_cast<int>((field(format, 14, 2) + 7) / 8);
  const auto given = static_cast<int>(field(format, 12, 2) / channels);
  const int width = needed == 3 && given == 4 ? given : needed;
  if (encoding == kFloats ? width != 4 && width != 8 : width < 1 || width > 8) {
    file.refuse("its header says that a sample has " + std::to_string(field(format, 14, 2)) + " bits");
  }
  return open_pcm(file, {data->offset, data->size, channels, static_cast<int>(field(format, 4, 4)), width,
                         encoding == kFloats});
}

}  // namespace runnel::audio
