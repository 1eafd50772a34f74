// The covariates of the ground between the points: vignette("methods"),
// "Habitat".
#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>
#include <vector>

#include "geometry/place_tree.h"
#include "inference/terms.h"

namespace nnct {

class GroundValues {
 public:
  // A point whose covariates are NaN takes those of the nearest that has any.
  GroundValues(const Coordinates& points,
               const std::vector<Covariate>& covariates,
               const std::vector<Point>& probes, const Workers& workers)
      : points_(points),
        covariates_(covariates),
        known_(find_known()),
        tree_(known_places()),
        rows_(points.size, -1),
        lines_(probes.size()) {
    for (const int row : known_) rows_[row] = row;
    Pace pace;
    for (std::size_t i = 0; i < rows_.size(); ++i, pace()) {
      if (rows_[i] < 0) rows_[i] = nearest(points.planar(i), false, pace);
    }
    workers.run(probes.size(), 1024, [&](const Block& block) {
      Pace own;
      for (std::size_t i = block.begin; i < block.end; ++i)
        lines_[i] = line_to(probes[i], false, own);
    });
    for (std::size_t i = 0; i < lines_.size(); i += 1 + lines_.size() / 4096) {
      const int row = lines_[i].near;
      trials_.push_back({row, line_to(points.planar(row), true, pace)});
    }
  }

  // Those of the points, and then those of the probes. Empty ground tends to
  // be worse than at the nearest point, so a number keeps rising or falling
  // towards it, as far as that also foretells the points' own values.
  std::vector<double> of(const Covariate& covariate) const {
    std::vector<double> values;
    for (const int row : rows_) values.push_back(covariate.values[row]);
    if (!covariate.is_factor) to_ranks(values);
    const auto rise = [&](Line line) {
      return values[line.near] - values[line.behind];
    };
    double products = 0;
    double squares = 0;
    for (const auto& [row, trial] : trials_) {
      if (covariate.is_factor) break;
      products += rise(trial) * (values[row] - values[trial.near]);
      squares += rise(trial) * rise(trial);
    }
    const double slope = products > 0 ? std::min(1.0, products / squares) : 0;
    for (const Line line : lines_)
      values.push_back(values[line.near] + slope * rise(line));
    return values;
  }

 private:
  // The row nearest to a place, and the row that lies as far again behind it.
  struct Line {
    int near;
    int behind;
  };

  std::vector<int> find_known() const {
    std::vector<int> known;
    Pace pace;
    for (int row = 0; row < static_cast<int>(points_.size); ++row, pace()) {
      const auto lacks = [row](Covariate own) {
        return std::isnan(own.values[row]);
      };
      if (std::any_of(covariates_.begin(), covariates_.end(), lacks)) continue;
      known.push_back(row);
    }
    if (known.empty())
      throw InputError("No point has values of the covariates.");
    return known;
  }

  Location<2> place_of(int row) const {
    return {points_.axes[0][row], points_.axes[1][row]};
  }

  std::vector<Location<2>> known_places() const {
    std::vector<Location<2>> places;
    places.reserve(known_.size());
    for (const int row : known_) places.push_back(place_of(row));
    return places;
  }

  // Decides among rows that are as near, so that their order has no say.
  bool is_before(int a, int b) const {
    if (place_of(a) != place_of(b)) return place_of(a) < place_of(b);
    for (const auto& [values, is_factor] : covariates_) {
      if (values[a] != values[b]) return values[a] < values[b];
    }
    return false;
  }

  int nearest(Point at, bool is_elsewhere, Pace& pace) const {
    int best = known_[0];
    double reach = kInfinity;
    tree_.search({at.x, at.y}, reach, [&](double squared, int place) {
      constexpr double kTied = 1 + 1e-7;
      pace(16);
      if (squared > reach || (is_elsewhere && squared == 0)) return;
      if (squared * kTied * kTied < reach || is_before(known_[place], best))
        best = known_[place];
      reach = std::min(reach, squared * kTied);
    });
    return best;
  }

  Line line_to(Point at, bool is_elsewhere, Pace& pace) const {
    const int near = nearest(at, is_elsewhere, pace);
    const Point mirror = points_.planar(near);
    return {near,
            nearest({2 * mirror.x - at.x, 2 * mirror.y - at.y}, false, pace)};
  }

  // How many more values lie below each one than above it.
  static void to_ranks(std::vector<double>& values) {
    std::vector<double> sorted = values;
    paced_sort(sorted.begin(), sorted.end(), std::less<>());
    Pace pace;
    for (double& value : values) {
      const auto [first, last] =
          std::equal_range(sorted.begin(), sorted.end(), value);
      value =
          static_cast<double>((first - sorted.begin()) - (sorted.end() - last));
      pace(32);
    }
  }

  const Coordinates& points_;
  const std::vector<Covariate>& covariates_;
  std::vector<int> known_;  // the rows that have values
  PlaceTree tree_;
  std::vector<int> rows_;                     // that speak for the points
  std::vector<Line> lines_;                   // to the probes
  std::vector<std::pair<int, Line>> trials_;  // to some of the points
};

}  // namespace nnct
