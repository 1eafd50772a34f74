// Independence of the classes: each keeps its own pattern, and slides by its
// own vector (Lotwick and Silverman 1982).
#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <vector>

#include "geometry/torus.h"
#include "simulation/pilot.h"

namespace nnct {

class Shifter {
 public:
  // `codes` are by row, from 1. The classes in `moving`, from 0, draw their
  // vectors in that order, and the others stay put.
  Shifter(const Ground& ground, const Coordinates& points, const int* codes,
          const std::vector<int>& moving)
      : torus_(ground, points), points_(points), classes_(moving.size()) {
    std::vector<Moving*> of_code(*std::max_element(codes, codes + points.size));
    for (std::size_t i = 0; i < moving.size(); ++i) {
      of_code.at(moving[i]) = &classes_[i];
      classes_[i].label = moving[i];
    }
    Pace pace;
    for (std::size_t row = 0; row < points.size; ++row, pace()) {
      Moving* own = of_code[codes[row] - 1];
      if (own == nullptr) continue;
      own->rows.push_back(static_cast<int>(row));
      own->places.push_back(torus_.place_of(points.planar(row)));
    }
  }

  const Torus& torus() const { return torus_; }

  // From now on each class takes a copy of these places along.
  void carry(const Array<Place>& places) {
    for (Moving& own : classes_)
      own.places.insert(own.places.end(), places.begin(), places.end());
  }

  // Hears where the places that a class carries have gone.
  using Landing = std::function<void(int label, Range<Place>)>;

  // The points by row. With `is_recut` a mirrored shift follows, which cuts
  // their clumps a second time.
  PlanarPoints draw(Stream& stream, bool is_recut = false,
                    const Landing& land = nullptr) const {
    PlanarPoints moved{{points_.axes[0], points_.axes[0] + points_.size},
                       {points_.axes[1], points_.axes[1] + points_.size}};
    Pace pace;
    for (const auto& [label, rows, places] : classes_) {
      pace(places.size() * static_cast<std::size_t>(1 + torus_.steps()));
      Array<Place> shifted = slide(places, false, stream);
      if (is_recut) shifted = slide(shifted, true, stream);
      for (std::size_t i = 0; i < rows.size(); ++i) {
        const Point point = torus_.point_at(shifted[i]);
        moved.x[rows[i]] = point.x;
        moved.y[rows[i]] = point.y;
      }
      if (land)
        land(label,
             {shifted.data() + rows.size(), shifted.data() + shifted.size()});
    }
    return moved;
  }

  // From a figure after one cut and after two, the ratio that one cut stands
  // for. A long walk leaves the second cut little to do, so its effect is taken
  // to grow with the root of the steps.
  double cut_ratio(double once, double twice) const {
    if (!(once > 0 && twice > 0)) return 1;
    return std::pow(twice / once, std::sqrt(torus_.steps()));
  }

 private:
  struct Moving {
    int label;
    std::vector<int> rows;
    Array<Place> places;  // of those rows, and then any that are carried
  };

  Array<Place> slide(const Array<Place>& places, bool is_mirrored,
                     Stream& stream) const {
    constexpr int kMostVectors = 20;
    Array<Place> shifted(places.size());
    for (int tries = 0; tries < kMostVectors; ++tries) {
      if (torus_.walk({places.data(), places.data() + places.size()},
                      {stream.uniform(), stream.uniform()}, is_mirrored,
                      shifted.data())) {
        return shifted;
      }
    }
    Torus::refuse_thin();
  }

  Torus torus_;
  Coordinates points_;
  std::vector<Moving> classes_;
};

// A shift cuts clumps, so shifted counts vary less than real ones. A second cut
// tells how much less. A pilot finds the spread of their roots more surely.
inline Pilot::Counts roots_of(Pilot::Counts counts) {
  for (double& count : counts) count = std::sqrt(count);
  return counts;
}

constexpr std::size_t kSeamRuns = 200;

inline Pilot pilot_of_roots(const Null<Pilot::Counts>& null, std::size_t counts,
                            Seed seed, const Workers& workers,
                            std::size_t set_size = 1,
                            std::size_t runs = kSeamRuns) {
  return Pilot::without_means(null.then(roots_of), counts, seed, workers, runs,
                              set_size);
}

}  // namespace nnct
