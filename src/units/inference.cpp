// The inference and the simulation, where they need no Eigen.
#include "inference/graph_sums.cpp"
#include "inference/moments.cpp"
#include "inference/shapes.cpp"
#include "inference/strata.cpp"
#include "inference/table.cpp"
#include "inference/terms.cpp"
#include "simulation/labeller.cpp"
#include "simulation/tally.cpp"
