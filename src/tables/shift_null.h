// Tables of shifted classes, and their moments.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "inference/close_table.h"
#include "inference/sample.h"
#include "simulation/shifts.h"
#include "tables/habitat.h"
#include "tables/nulls.h"

namespace nnct {

class ShiftedTables {
 public:
  struct Draw {
    Tables counts;
    Tables overlaps;  // of the habitats, if there are covariates
  };

  // The observed table has these `counts`, and a graph of so many `links`.
  // If only some cells are `wanted`, the counts of the others may be left out.
  ShiftedTables(Sample sample, const std::vector<Covariate>& covariates,
                const Ground& ground, const std::vector<int>& moving,
                const Table& counts, double links, std::vector<bool> wanted,
                const Workers& workers)
      : sample_(std::move(sample)),
        shifter_(ground, sample_.points, sample_.class_codes, moving),
        box_{ground.outline().low(), ground.outline().high()},
        wanted_(std::move(wanted)),
        is_needed_(classes(), wanted_.empty()) {
    if (!covariates.empty()) {
      habitat_.emplace(sample_, covariates, ground, shifter_.torus(), counts,
                       workers.during(0, 0, 1));
      shifter_.carry(habitat_->centres());
    }
    const GraphOptions& options = sample_.options;
    const auto points = static_cast<double>(sample_.points.size);
    for (std::size_t cell = 0; cell < wanted_.size(); ++cell) {
      if (wanted_[cell]) is_needed_[cell % classes()] = true;
    }
    if (options.edge != EdgeRule::kNone) return;
    for (const double radius : options.radii()) {
      reaches_.push_back(
          std::min(radius + options.tolerance.value_or(0), 2 * box_.length()));
    }
    if (!has_radius() && !wanted_.empty() && options.ties != Ties::kFirst) {
      const Point size = box_.to - box_.from;
      reaches_ = {
          std::sqrt((options.ks.back() + 2) * size.x * size.y / 3 / points)};
    }
    if (reaches_.empty()) return;
    for (int row = 0; row < points; ++row) {
      if (!has_radius() || is_needed_[sample_.class_codes[row] - 1])
        rows_.push_back(row);
    }
    // A graph takes a pile of points as one, and a tight clump in its stride.
    double pairs = 0;
    grid_of(sample_.points).for_each_run([&](int, int first, int last) {
      pairs += last - first;
    });
    if (pairs > kCostOfSearch * (points + links)) reaches_.clear();
  }

  Draw draw(Stream& stream, bool is_recut, const Workers& workers) const {
    if (!habitat_) return {count(shifter_.draw(stream, is_recut), workers), {}};
    Habitat::Moves moves(classes());
    const PlanarPoints moved =
        shifter_.draw(stream, is_recut, [&](int label, Range<Place> places) {
          moves[label] = habitat_->cells_at(shifter_.torus(), places);
        });
    return {count(moved, workers), habitat_->overlaps(moves)};
  }

  // As the classes lie.
  Tables overlaps() const {
    return habitat_ ? habitat_->overlaps({}) : Tables();
  }

  std::size_t cost() const {
    return kCostOfSearch * sample_.points.size +
           (habitat_ ? habitat_->cost() : 0);
  }
  // The cells that are not wanted take their `means`.
  void fill(Table& counts, const Table& means) const {
    for (std::size_t cell = 0; cell < wanted_.size(); ++cell) {
      if (!wanted_[cell]) counts.cells[cell] = means.cells[cell];
    }
  }

  const Shifter& shifter() const { return shifter_; }
  bool has_radius() const { return sample_.options.radius.has_value(); }
  int classes() const { return sample_.classes(); }
  const std::vector<int>& sizes() const { return sample_.sizes; }

 private:
  Tables count(const PlanarPoints& moved, const Workers& workers) const {
    if (!reaches_.empty()) {
      const CellGrid grid = grid_of(moved.view());
      if (has_radius()) return count_close_pairs(grid, reaches_, classes());
      return {count_nearest(grid, sample_.options, is_needed_)};
    }
    return count_placed(
        find_neighbors(moved.view(), sample_.options, workers, Purpose::kTable),
        sample_.class_codes, classes(), workers);
  }

  CellGrid grid_of(const Coordinates& points) const {
    const auto item = [&](std::size_t i) {
      return std::pair(points.planar(rows_[i]), sample_.class_codes[rows_[i]]);
    };
    return {rows_.size(), item, reaches_.back(), box_.from, box_.to};
  }

  Sample sample_;
  Shifter shifter_;
  std::optional<Habitat> habitat_;
  Segment box_;
  std::vector<bool> wanted_;
  std::vector<bool> is_needed_;  // by class: is it the base of a wanted cell?
  // If the links are counted without a graph: how far to look, and among whom.
  std::vector<double> reaches_;
  std::vector<int> rows_;
};

// A cell's mean and variance grow in step with the overlap of its habitats.
inline void move_habitats(SimulatedMoments& moments, const Table& overlaps) {
  if (!moments.shifts) return;
  for (std::size_t i = 0; i < overlaps.cells.size(); ++i) {
    const double ratio = overlaps.cells[i] / moments.shifts->overlaps.cells[i];
    moments.means.cells[i] *= ratio;
    moments.variances.cells[i] *= ratio;
  }
  moments.shifts->overlaps = overlaps;
}

inline Null<Layers> shifted_tables(const Layers& observed, ShiftedTables source,
                                   const Workers& workers) {
  Layers uncut;
  for (const TestedTable& layer : observed) {
    NullModel model = layer.tests->model;
    if (model.simulated && model.simulated->shifts)
      model.simulated->shifts->seam.reset();
    uncut.emplace_back(layer.counts, model, layer.tests->request);
  }
  const auto tables = std::make_shared<const ShiftedTables>(std::move(source));
  return {tables->cost(),
          [=, nested = workers.nested()](Stream& stream, int /*thread*/) {
            auto [counts, overlaps] = tables->draw(stream, false, nested);
            Layers layers = tested_as(uncut, std::move(counts));
            for (std::size_t i = 0; i < overlaps.size(); ++i) {
              NullModel model = layers[i].tests->model;
              if (model.simulated) move_habitats(*model.simulated, overlaps[i]);
              layers[i] = {layers[i].counts, model, layers[i].tests->request};
            }
            for (TestedTable& layer : layers) {
              const auto& moments = layer.tests->model.simulated;
              if (moments) tables->fill(layer.counts, moments->means);
            }
            return layers;
          }};
}

}  // namespace nnct
