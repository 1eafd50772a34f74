// Where each class would be, by the covariates alone. A shift moves that map
// with the points: vignette("methods"), "Habitat".
#pragma once

#include <vector>

#include "inference/sample.h"
#include "inference/terms.h"
#include "tables/ground_grid.h"

namespace nnct {

class Habitat {
 public:
  // For each class the cell that each cell went to, or -1 off the ground. A
  // class that stays has none.
  using Moves = std::vector<std::vector<int>>;

  // `counts` is the observed table.
  Habitat(const Sample& sample, const std::vector<Covariate>& covariates,
          const Ground& ground, const Torus& torus, const Table& counts,
          const Workers& workers);

  // Of the cells of ground.
  const Array<Place>& centres() const { return grid_.centres(); }

  std::vector<int> cells_at(const Torus& torus, Range<Place> places) const;

  // For each layer, how many times more often than on even ground the habitats
  // bring two classes together.
  Tables overlaps(const Moves& moves) const;

  std::size_t cost() const;

 private:
  using Map = GroundGrid::Map;
  using Maps = GroundGrid::Maps;  // by class, each with a mean of 1

  struct Layer {
    Maps maps;  // smoothed to the neighbours' distance
    Map roots;  // of the share of a point's neighbours that count
  };

  Maps fit(const Sample& sample, const std::vector<Covariate>& covariates,
           const Torus& torus, const GroundGrid::Probes& probes,
           const Workers& workers) const;
  Map crowding_of(const Maps& maps) const;
  void find_clumping(const Table& counts);

  GroundGrid grid_;
  std::vector<Layer> layers_;
  std::vector<double> shares_;  // of the classes among the points
  // For nearest neighbours: the density that a point's own clump adds around
  // it.
  std::vector<double> clumping_;
};

}  // namespace nnct
