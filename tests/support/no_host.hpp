#pragma once

#include "server/engine/host.hpp"

namespace runnel::tests {

class NoHost : public engine::Host {
  Found sound(std::string_view /*name*/, bool /*may_wait*/) override { return {.problem = "no sounds here"}; }
  const engine::Sound* frozen(std::uint64_t /*key*/) override { return nullptr; }
  bool extend_frozen(std::uint64_t, const float*, int, int, int) override { return false; }
  const engine::Sound* finish_frozen(std::uint64_t /*key*/) override { return nullptr; }
  bool cancelled() const override { return false; }
};

}  // namespace runnel::tests
