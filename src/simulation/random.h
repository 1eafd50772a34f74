// Random streams. Each simulation has its own, named by the seed and its
// number, so that it does not matter which thread runs it.
#ifndef NNCT_SIMULATION_RANDOM_H
#define NNCT_SIMULATION_RANDOM_H

#include <sitmo.h>

#include <array>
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

  // Exactly uniform on 0, ..., bound - 1.
  std::uint32_t below(std::uint32_t bound) { return below(bound, 1)[0]; }

  // Two such numbers from one draw, by Lemire's multiply and reject. The
  // product of the bounds must fit in 32 bits.
  std::array<std::uint32_t, 2> below(std::uint32_t first,
                                     std::uint32_t second) {
    const std::uint32_t both = first * second;
    for (;;) {
      const std::uint64_t one = std::uint64_t{bits()} * first;
      const std::uint64_t other = (one & 0xFFFFFFFF) * second;
      const auto left_over = static_cast<std::uint32_t>(other);
      if (left_over >= both || left_over >= (0 - both) % both) {
        return {static_cast<std::uint32_t>(one >> 32),
                static_cast<std::uint32_t>(other >> 32)};
      }
    }
  }

 private:
  sitmo::prng_engine engine_;
};

}  // namespace nnct

#endif
