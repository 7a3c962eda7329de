#include "server/audience/qr.hpp"

#include <qrencode.h>

#include <array>
#include <memory>

#include "shared/shared_library.hpp"

namespace runnel::audience {
namespace {

struct Encoder {
  SharedLibrary library{"libqrencode.so.4", "libqrencode4"};
  RUNNEL_IMPORT(QRcode_encodeString8bit);
  RUNNEL_IMPORT(QRcode_free);
};

}  // namespace

QrCode::QrCode(const std::string& text) {
  const Encoder encoder;
  const std::unique_ptr<QRcode, void (*)(QRcode*)> code(
      encoder.QRcode_encodeString8bit(text.c_str(), 0, QR_ECLEVEL_M), encoder.QRcode_free);
  if (!code) throw Error("the address is too long for a QR code");
  width_ = code->width;
  modules_.assign(code->data, code->data + std::ptrdiff_t{width_} * width_);
}

bool QrCode::is_dark(int x, int y) const {
  x -= kMargin;
  y -= kMargin;
  return x >= 0 && y >= 0 && x < width_ && y < width_ && (modules_[y * width_ + x] & 1U) != 0;
}

std::string QrCode::svg() const {
  const int size = width_ + 2 * kMargin;
  const std::string side = std::to_string(size);
  std::string text =
      R"(<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 )" + side + " " + side +
      R"(" shape-rendering="crispEdges"><rect width="100%" height="100%" fill="#fff"/><path d=")";
  for (int y = 0; y < size; ++y) {
    for (int x = 0; x < size; ++x) {
      const int first = x;
      while (is_dark(x, y)) ++x;
      if (x == first) continue;
      text += "M" + std::to_string(first) + " " + std::to_string(y) + "H" + std::to_string(x) + "v1H" +
              std::to_string(first) + "z";
    }
  }
  return text + R"("/></svg>)";
}

std::string QrCode::for_terminal() const {
  constexpr std::array kBlocks{" ", "▀", "▄", "█"};
  const int size = width_ + 2 * kMargin;
  std::string text;
  for (int y = 0; y < size; y += 2) {
    text += "\033[30;107m";
    for (int x = 0; x < size; ++x) text += kBlocks.at((is_dark(x, y) ? 1 : 0) + (is_dark(x, y + 1) ? 2 : 0));
    text += "\033[0m\n";
  }
  return text;
}

}  // namespace runnel::audience
