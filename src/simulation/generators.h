// The simulated patterns of Ceyhan (2008). Points come class after class.
#ifndef NNCT_SIMULATION_GENERATORS_H
#define NNCT_SIMULATION_GENERATORS_H

#include <optional>
#include <vector>

#include "geometry/window.h"
#include "runtime/polling.h"
#include "simulation/random.h"

namespace nnct {

enum class Process { kCsr, kSegregation, kAssociation, kDisjoint };

struct Generator {
  Process process;
  std::vector<int> sizes;        // two of them, but for kCsr
  double parameter = 0;          // the shift s, or the radius r
  std::optional<Window> window;  // for kCsr

  PlanarPoints draw(Stream& stream) const;
};

PlanarPoints uniform_points(const Window& window, std::size_t count,
                            Stream& stream);

}  // namespace nnct

#endif
