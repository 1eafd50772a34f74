// Where each class would be, by the covariates alone. A shift moves that map
// with the points: vignette("methods"), "Habitat".
#pragma once

#include <vector>

#include "geometry/torus.h"
#include "inference/sample.h"
#include "inference/terms.h"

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
  const Array<Place>& centres() const { return centres_; }

  std::vector<int> cells_at(const Torus& torus, Range<Place> places) const;

  // For each layer, how many times more often than on even ground the habitats
  // bring two classes together.
  Tables overlaps(const Moves& moves) const;

  std::size_t cost() const;

 private:
  using Map = std::vector<float>;  // by cell
  using Maps = std::vector<Map>;   // by class, each with a mean of 1

  struct Layer {
    Maps maps;  // smoothed to the neighbours' distance
    Map roots;  // of the share of a point's neighbours that count
  };

  void lay_cells(const Torus& torus, std::size_t points);
  Maps fit(const Sample& sample, const std::vector<Covariate>& covariates,
           const std::vector<Point>& centres, const Workers& workers) const;
  void smooth(Maps& maps, double variance, bool wraps) const;
  Map crowding_of(const Maps& maps) const;
  void find_clumping(const Table& counts);

  int columns_ = 0;
  int rows_ = 0;
  Point cell_size_{};
  std::vector<int> cell_at_;  // of the whole box, row by row
  Array<Place> centres_;
  std::vector<Layer> layers_;
  std::vector<double> shares_;  // of the classes among the points
  // For nearest neighbours: the density that a point's own clump adds around
  // it.
  std::vector<double> clumping_;
};

}  // namespace nnct
