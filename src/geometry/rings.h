// From the rings that a user gives to those of a valid window.
#pragma once

#include <vector>

#include "geometry/window.h"
#include "runtime/workers.h"

namespace nnct {

// Turns outer rings anticlockwise and holes clockwise. A hole is a ring inside
// an odd number of others. Rings may touch; throws when they cross.
std::vector<Ring> orient_rings(std::vector<Ring> rings, const Workers& workers);

// Removes from oriented rings what is no edge of the region: the sides that
// they share, and hairline slivers. Throws if nothing is left.
std::vector<Ring> dissolve_rings(std::vector<Ring> rings);

}  // namespace nnct
