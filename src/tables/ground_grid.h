// Cells over the ground, which hold maps of it: vignette("methods"), "Habitat".
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "geometry/torus.h"

namespace nnct {

class GroundGrid {
 public:
  using Map = std::vector<float>;  // by cell
  using Maps = std::vector<Map>;

  // Places all over the ground, which measure the area of each habitat.
  struct Probes {
    std::vector<Point> points;
    std::vector<int> cells;  // -1 in one whose centre is off the ground
  };

  // About so many cells are `wanted` on the ground.
  GroundGrid(const Torus& torus, std::size_t wanted) {
    const double cells = static_cast<double>(wanted) * torus.steps();
    const Point size = torus.size();
    columns_ = static_cast<int>(
        std::clamp(std::round(std::sqrt(cells * size.x / size.y)), 1.0, cells));
    rows_ = static_cast<int>(std::round(cells / columns_));
    cell_size_ = {size.x / columns_, size.y / rows_};
    Pace pace;
    for (int row = 0; row < rows_; ++row) {
      for (int column = 0; column < columns_; ++column, pace()) {
        const Place centre =
            torus.place_at({(column + 0.5) / columns_, (row + 0.5) / rows_});
        const bool is_ground = torus.is_ground(centre);
        cell_at_.push_back(is_ground ? static_cast<int>(centres_.size()) : -1);
        if (is_ground) centres_.push_back(centre);
      }
    }
    if (centres_.empty()) Torus::refuse_thin();
  }

  const Array<Place>& centres() const { return centres_; }
  double cell_area() const { return cell_size_.x * cell_size_.y; }

  // It is -1 off the ground.
  int cell_of(const Torus& torus, Place place) const {
    const auto [first, second] = torus.shares_of(place);
    return cell_at_[std::clamp(static_cast<int>(second * rows_), 0, rows_ - 1) *
                        columns_ +
                    std::clamp(static_cast<int>(first * columns_), 0,
                               columns_ - 1)];
  }

  // One probe in each part of a finer grid. At the parts' centres, a covariate
  // that runs along an axis would have just one value for each row. Irrational
  // steps spread the probes evenly across every row and column.
  Probes probes(const Torus& torus, int per_side) const {
    const int columns = columns_ * per_side;
    const int rows = rows_ * per_side;
    const auto share = [](int own, int other, int count) {
      const double offset = 0.41421356237 * own + 0.61803398875 * (other + 1);
      return (own + offset - std::floor(offset)) / count;
    };
    Probes found;
    Pace pace;
    for (int row = 0; row < rows; ++row) {
      for (int column = 0; column < columns; ++column, pace()) {
        const Place place = torus.place_at(
            {share(column, row, columns), share(row, column, rows)});
        if (!torus.is_ground(place)) continue;
        found.points.push_back(torus.point_at(place));
        found.cells.push_back(
            cell_at_[row / per_side * columns_ + column / per_side]);
      }
    }
    return found;
  }

  // By diffusion, which keeps a map on the ground whatever its shape.
  void smooth(Maps& maps, double variance, bool wraps) const {
    struct Border {
      int cell;
      int next;
      float flow;
    };
    // After so many rounds a map is flat.
    const auto most_rounds = static_cast<double>(cell_at_.size());
    const Point in_cells{variance / (cell_size_.x * cell_size_.x),
                         variance / (cell_size_.y * cell_size_.y)};
    const double rounds = std::ceil(3 * std::max(in_cells.x, in_cells.y));
    std::vector<Border> borders;
    const auto join = [&](int cell, int column, int row, double spread) {
      if (!wraps && (column == columns_ || row == rows_)) return;
      const int next = cell_at_[row % rows_ * columns_ + column % columns_];
      if (cell >= 0 && next >= 0)
        borders.push_back(
            {cell, next, static_cast<float>(spread / 2 / rounds)});
    };
    for (int row = 0; row < rows_; ++row) {
      for (int column = 0; column < columns_; ++column) {
        join(cell_at_[row * columns_ + column], column + 1, row, in_cells.x);
        join(cell_at_[row * columns_ + column], column, row + 1, in_cells.y);
      }
    }
    Pace pace;
    for (Map& map : maps) {
      for (int round = 0; round < std::min(rounds, most_rounds); ++round) {
        const Map before = map;
        for (const auto& [cell, next, flow] : borders) {
          const float moved = flow * (before[cell] - before[next]);
          map[cell] -= moved;
          map[next] += moved;
        }
        pace(borders.size());
      }
    }
  }

 private:
  int columns_ = 0;
  int rows_ = 0;
  Point cell_size_{};
  std::vector<int> cell_at_;  // of the whole box, row by row
  Array<Place> centres_;
};

}  // namespace nnct
