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
    reach_ = std::min(*options.radius + options.tolerance.value_or(0),
                      2 * box_.length());
    // A graph takes a pile of points as one, and a tight clump in its stride.
    double pairs = 0;
    grid_of(sample_.points).for_each_run([&](int, int first, int last) {
      pairs += last - first;
    });
    const auto points = static_cast<double>(sample_.points.size);
    if (pairs > kCostOfSearch * (points + links)) reach_.reset();
  }

  Table draw(Stream& stream, bool is_recut, const Workers& workers) const {
    const PlanarPoints moved = shifter_.draw(stream, is_recut);
    if (reach_)
      return count_close_pairs(grid_of(moved.view()), *reach_, classes());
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
    return {points.size, item, reach_.value_or(0), box_.from, box_.to};
  }

  Sample sample_;
  Shifter shifter_;
  Segment box_;
  std::optional<double> reach_;  // if the pairs are counted without a graph
};

// The seam has cut these tables as much as those of the pilot, so their scores
// get no factor for it.
inline Null<TestedTable> shifted_tables(const TestedTable& observed,
                                        ShiftedTables source,
                                        const Workers& workers) {
  NullModel model = observed.tests->model;
  if (auto& moments = model.simulated)
    moments->seam = {moments->means, moments->variances};
  const auto tests = std::make_shared<const TableTests>(
      model, observed.counts, observed.tests->request);
  const auto tables = std::make_shared<const ShiftedTables>(std::move(source));
  return {tables->cost(),
          [=, nested = workers.nested()](Stream& stream, int /*thread*/) {
            return TestedTable(tables->draw(stream, false, nested),
                               tests.get());
          }};
}

inline SimulatedMoments shifted_moments(const ShiftedTables& tables,
                                        const Workers& workers) {
  const std::vector<double> sizes(tables.sizes().begin(), tables.sizes().end());
  const std::size_t q = sizes.size();
  const auto drawn = [&](bool is_recut) {
    return Null<Table>{tables.cost(), [&, is_recut, nested = workers.nested()](
                                          Stream& stream, int /*thread*/) {
                         return tables.draw(stream, is_recut, nested);
                       }};
  };
  // The roots come after the counts.
  const std::size_t roots = q * q + 1;
  Pilot::Counts jumps(roots, 1);
  jumps.resize(roots + q * q);
  const auto with_roots = [](const Table& table) {
    Pilot::Counts counts = with_trace(table);
    for (const double root : roots_of(table.cells)) counts.push_back(root);
    return counts;
  };
  Pilot once = Pilot::without_means(drawn(false).then(with_roots), jumps,
                                    ~seed_from(sizes), workers.during(0, 1, 2));
  const Pilot twice = pilot_of_roots(
      drawn(true).then([](Table table) { return std::move(table.cells); }),
      q * q, ~seed_from(sizes) + 1, workers.during(1, 2, 2));

  // When two clumps meet, each point of one links to each of the other. A pilot
  // can miss so rare an event, and that cell would then rule the largest score.
  const auto clump = [&](std::size_t a) {
    return 1 + once.means()[a * (q + 1)] / sizes[a];
  };
  for (std::size_t i = 0; i < q * q; ++i)
    once.jumps()[i] = clump(i % q) * clump(i / q);
  SimulatedMoments moments = moments_from(once, tables.classes());
  Seam seam{moments.means, moments.variances};
  const Shifter& shifter = tables.shifter();
  for (std::size_t i = 0; i < q * q; ++i) {
    seam.variances.cells[i] *= shifter.cut_ratio(
        once.covariance(roots + i, roots + i), twice.covariance(i, i));
    // A point that is cut from its clump finds its nearest in another class.
    if (tables.has_radius()) continue;
    seam.means.cells[i] /= std::pow(
        shifter.cut_ratio(once.means()[roots + i], twice.means()[i]), 2);
  }
  moments.seam = std::move(seam);
  return moments;
}

}  // namespace nnct
