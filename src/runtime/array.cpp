#include "runtime/array.h"

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace nnct {

void prefer_large_pages([[maybe_unused]] void* start,
                        [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t kPage = std::size_t{2} << 20;
  // It is only advice, so a refusal needs no answer.
  if (std::align(kPage, kPage, start, bytes) != nullptr) {
    madvise(start, bytes / kPage * kPage, MADV_HUGEPAGE);
  }
#endif
}

}  // namespace nnct
