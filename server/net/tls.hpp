#pragma once

#include <memory>
#include <string>

namespace runnel::net {

class Tls;

/// Reads a certificate chain and its key, both in PEM. Throws Error.
std::shared_ptr<const Tls> load_tls(const std::string& certificate, const std::string& key);

}  // namespace runnel::net
