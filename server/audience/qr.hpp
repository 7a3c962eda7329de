#pragma once

#include <string>
#include <vector>

namespace runnel::audience {

class QrCode {
 public:
  /// Throws Error.
  explicit QrCode(const std::string& text);

  std::string svg() const;

  /// Lines of half blocks, with colours that make it black on white on any terminal.
  std::string for_terminal() const;

 private:
  static constexpr int kMargin = 4;

  /// Counted from the margin's corner.
  bool is_dark(int x, int y) const;

  int width_;
  std::vector<unsigned char> modules_;
};

}  // namespace runnel::audience
