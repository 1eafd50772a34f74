// Random streams. Each simulation has its own, named by the seed and its
// number, so that it does not matter which thread runs it.
#ifndef NNCT_SIMULATION_RANDOM_H
#define NNCT_SIMULATION_RANDOM_H

#include <sitmo.h>

#include <cstdint>

namespace nnct {

using Seed = std::uint64_t;

class Stream {
 public:
  Stream(Seed seed, std::uint64_t number) { engine_.set_key(seed, number); }

  std::uint32_t bits() { return engine_(); }

  // A new seed, for streams nested in this one.
  Seed seed() {
    const std::uint64_t high = bits();
    return high << 32 | bits();
  }

  // Uniform on [0, 1), with all 53 bits so that simulated points do not tie.
  double uniform() { return static_cast<double>(seed() >> 11) * 0x1p-53; }

  // Exactly uniform on 0, ..., bound - 1, by Lemire's multiply and reject.
  std::uint32_t below(std::uint32_t bound) {
    for (;;) {
      const std::uint64_t product = std::uint64_t{bits()} * bound;
      const auto low = static_cast<std::uint32_t>(product);
      if (low >= bound || low >= (0 - bound) % bound) return product >> 32;
    }
  }

 private:
  sitmo::prng_engine engine_;
};

}  // namespace nnct

#endif
