// Random streams. Each simulation has its own, named by the seed and its
// number, so that it does not matter which thread runs it.
#pragma once

#include <sitmo.h>

#include <array>
#include <cstdint>

namespace nnct {

using Seed = std::uint64_t;

class Stream {
 public:
  // Threefry makes the streams of neighbouring numbers unrelated. Its output
  // starts Blackman and Vigna's xoshiro256++, which is several times quicker.
  Stream(Seed seed, std::uint64_t number) : number_(number) {
    sitmo::prng_engine threefry;
    threefry.set_key(seed, number);
    for (std::uint64_t& part : state_) {
      part = threefry();
      part = part << 32 | threefry();
    }
  }

  std::uint64_t number() const { return number_; }

  // 64 bits, which also serve as the seed of streams nested in this one.
  std::uint64_t word() {
    auto& [a, b, c, d] = state_;
    const std::uint64_t result = rotated(a + d, 23) + a;
    const std::uint64_t shifted = b << 17;
    c ^= a;
    d ^= b;
    b ^= c;
    a ^= d;
    c ^= shifted;
    d = rotated(d, 45);
    return result;
  }

  // Uniform on [0, 1), with all 53 bits so that simulated points do not tie.
  double uniform() { return static_cast<double>(word() >> 11) * 0x1p-53; }

  // Exactly uniform on 0, ..., bound - 1.
  std::uint32_t below(std::uint32_t bound) { return below(bound, 1)[0]; }

  // Two such numbers from one draw, by Lemire's multiply and reject. The
  // product of the bounds must fit in 32 bits.
  std::array<std::uint32_t, 2> below(std::uint32_t first,
                                     std::uint32_t second) {
    const std::uint32_t both = first * second;
    for (;;) {
      const std::uint64_t one = (word() >> 32) * first;
      const std::uint64_t other = (one & 0xFFFFFFFF) * second;
      const auto left_over = static_cast<std::uint32_t>(other);
      if (left_over >= both || left_over >= (0 - both) % both) {
        return {static_cast<std::uint32_t>(one >> 32),
                static_cast<std::uint32_t>(other >> 32)};
      }
    }
  }

 private:
  static std::uint64_t rotated(std::uint64_t bits, int by) {
    return bits << by | bits >> (64 - by);
  }

  std::uint64_t number_;
  std::array<std::uint64_t, 4> state_{};
};

}  // namespace nnct
