#include "server/control/allocator.hpp"

#include <malloc.h>

namespace runnel::control {

void keep_no_idle_memory() {
  // Workers come and go between requests; an arena for each would keep memory that none of them uses.
  mallopt(M_ARENA_MAX, 2);
  // A mapped buffer goes back to the system when it is freed. Left alone, glibc raises this bound to the
  // largest buffer freed so far, and later ones come from the heap, where any small neighbour holds them.
  mallopt(M_MMAP_THRESHOLD, 256 << 10);
  // What every play needs lies below that bound, and should find the heap's end still there.
  mallopt(M_TRIM_THRESHOLD, 1 << 20);
}

}  // namespace runnel::control
