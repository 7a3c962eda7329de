#pragma once

#include <string>

namespace runnel::audience {

/// The phone's page, with its style and scripts in it: one request lets a member in.
std::string phone_page();

/// For the projector.
std::string join_page(const std::string& url, const std::string& qr_svg);

}  // namespace runnel::audience
