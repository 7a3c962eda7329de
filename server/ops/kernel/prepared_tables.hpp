#pragma once

#include "server/engine/object.hpp"

namespace runnel::ops {

/// Where a performance keeps the tables it has prepared, beside its kernels. Null at first.
engine::Ref<engine::Object>& prepared_tables();

}  // namespace runnel::ops
