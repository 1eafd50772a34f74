// Tables of shifted classes, and their moments.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "inference/close_table.h"
#include "inference/sample.h"
#include "simulation/shifts.h"
#include "tables/nulls.h"

namespace nnct {

class ShiftedTables {
 public:
  // The observed table had a graph of so many `links`.
  ShiftedTables(Sample sample, const Ground& ground,
                const std::vector<int>& moving, double links)
      : sample_(std::move(sample)),
        shifter_(ground, sample_.points, sample_.class_codes, moving),
        box_{ground.outline().low(), ground.outline().high()} {
    const GraphOptions& options = sample_.options;
    if (!options.radius || options.edge != EdgeRule::kNone) return;
    for (const double radius : options.radii()) {
      reaches_.push_back(
          std::min(radius + options.tolerance.value_or(0), 2 * box_.length()));
    }
    // A graph takes a pile of points as one, and a tight clump in its stride.
    double pairs = 0;
    grid_of(sample_.points).for_each_run([&](int, int first, int last) {
      pairs += last - first;
    });
    const auto points = static_cast<double>(sample_.points.size);
    if (pairs > kCostOfSearch * (points + links)) reaches_.clear();
  }

  Tables draw(Stream& stream, bool is_recut, const Workers& workers) const {
    const PlanarPoints moved = shifter_.draw(stream, is_recut);
    if (!reaches_.empty())
      return count_close_pairs(grid_of(moved.view()), reaches_, classes());
    return count_placed(
        find_neighbors(moved.view(), sample_.options, workers, Purpose::kTable),
        sample_.class_codes, classes(), workers);
  }

  std::size_t cost() const { return kCostOfSearch * sample_.points.size; }
  const Shifter& shifter() const { return shifter_; }
  bool has_radius() const { return sample_.options.radius.has_value(); }
  int classes() const { return sample_.classes(); }
  const std::vector<int>& sizes() const { return sample_.sizes; }

 private:
  CellGrid grid_of(const Coordinates& points) const {
    const auto item = [&](std::size_t row) {
      return std::pair(points.planar(row), sample_.class_codes[row]);
    };
    return {points.size, item, reaches_.back(), box_.from, box_.to};
  }

  Sample sample_;
  Shifter shifter_;
  Segment box_;
  std::vector<double> reaches_;  // if the pairs are counted without a graph
};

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
            return tested_as(uncut, tables->draw(stream, false, nested));
          }};
}

// Where points keep their distance, a low count is judged against the mean that
// random labelling gives. So its variance is no less than labelling gives.
inline double kept_beside_labels(const CellCounts& labelled,
                                 const SimulatedMoments& shifted,
                                 std::size_t cell) {
  const double mean = shifted.means.cells[cell];
  const double factor = labelled.expected.cells[cell] / mean;
  if (factor >= 1 || labelled.observed.cells[cell] >= mean) return kInfinity;
  return factor * shifted.variances.cells[cell] /
         labelled.variances.cells[cell];
}

// `labelled` has the observed counts of each layer, with their moments under
// random labelling.
inline std::vector<SimulatedMoments> shifted_moments(
    const ShiftedTables& tables, const std::vector<CellCounts>& labelled,
    const Workers& workers) {
  const std::vector<double> sizes(tables.sizes().begin(), tables.sizes().end());
  const std::size_t cells = sizes.size() * sizes.size();
  const auto drawn = [&](bool is_recut) {
    return Null<Pilot::Counts>{
        tables.cost(), [&, is_recut, nested = workers.nested()](
                           Stream& stream, int /*thread*/) {
          return with_traces(tables.draw(stream, is_recut, nested));
        }};
  };
  // After the counts come their roots, and then whether they are 0.
  const std::size_t roots = labelled.size() * (cells + 1);
  const std::size_t zeros = 2 * roots;
  const auto measured = [=](Pilot::Counts counts) {
    counts.resize(zeros + roots);
    for (std::size_t i = 0; i < roots; ++i) {
      counts[roots + i] = std::sqrt(counts[i]);
      counts[zeros + i] = counts[i] == 0;
    }
    return counts;
  };
  // A count with a long tail has a variance that is slow to settle, and its
  // noise costs power. So a small map gets more runs than other pilots have.
  const std::size_t runs =
      std::max(pilot_count(tables.cost()),
               std::min<std::size_t>(600, 50000000 / tables.cost()));
  const Pilot once =
      Pilot::without_means(drawn(false).then(measured), zeros + roots,
                           ~seed_from(sizes), workers.during(0, 1, 2), runs);
  const Pilot twice = pilot_of_roots(drawn(true), roots, ~seed_from(sizes) + 1,
                                     workers.during(1, 2, 2));

  const Shifter& shifter = tables.shifter();
  std::vector<SimulatedMoments> all;
  for (std::size_t layer = 0; layer < labelled.size(); ++layer) {
    SimulatedMoments& moments =
        all.emplace_back(moments_from(once, tables.classes(), layer));
    Table own_weights(tables.classes());
    Seam seam{own_weights, own_weights};
    for (std::size_t i = 0; i < cells; ++i) {
      const std::size_t at = layer * (cells + 1) + i;
      // A cell that the pilot never saw can still occur, so it gets one event.
      if (once.means()[at] == 0)
        moments.means.cells[i] = moments.variances.cells[i] = 1 / once.runs();
      if (once.means()[zeros + at] > 0)
        own_weights.cells[i] = 1 / (once.runs() + 1);
      seam.variances.cells[i] =
          std::fmin(shifter.cut_ratio(once.covariance(roots + at, roots + at),
                                      twice.covariance(at, at)),
                    kept_beside_labels(labelled[layer], moments, i));
      // A point that is cut from its clump finds its nearest in another class.
      const double drift =
          shifter.cut_ratio(once.means()[roots + at], twice.means()[at]);
      seam.means.cells[i] = tables.has_radius() ? 1 : 1 / (drift * drift);
    }
    moments.shifts = {std::move(own_weights), std::move(seam)};
  }
  return all;
}

}  // namespace nnct
