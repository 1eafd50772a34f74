// The moments of shifted tables, from two pilots.
#pragma once

#include <vector>

#include "tables/shift_null.h"

namespace nnct {

// A pilot's counts: the cells of each layer, each followed by any overlap.
inline Pilot::Counts counts_of(const ShiftedTables::Draw& draw) {
  Pilot::Counts counts;
  for (std::size_t layer = 0; layer < draw.counts.size(); ++layer) {
    for (std::size_t i = 0; i < draw.counts[layer].cells.size(); ++i) {
      counts.push_back(draw.counts[layer].cells[i]);
      if (!draw.overlaps.empty())
        counts.push_back(draw.overlaps[layer].cells[i]);
    }
  }
  return counts;
}

// Of the count at that place, around a mean that follows any overlap.
inline double variance_of(const Pilot& pilot, std::size_t at,
                          bool has_overlap) {
  if (!has_overlap) return pilot.covariance(at, at);
  const double rate = pilot.means()[at] / pilot.means()[at + 1];
  return std::max(0.0, pilot.covariance(at, at) -
                           2 * rate * pilot.covariance(at, at + 1) +
                           rate * rate * pilot.covariance(at + 1, at + 1));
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
// random labelling. Each pilot has at most `most` runs.
inline std::vector<SimulatedMoments> shifted_moments(
    const ShiftedTables& tables, const std::vector<CellCounts>& labelled,
    std::size_t most, const Workers& workers) {
  const std::vector<double> sizes(tables.sizes().begin(), tables.sizes().end());
  const std::size_t cells = sizes.size() * sizes.size();
  const Tables overlaps = tables.overlaps();
  const bool has_habitat = !overlaps.empty();
  const std::size_t width = 1 + has_habitat;
  const auto drawn = [&](bool is_recut) {
    return Null<Pilot::Counts>{
        tables.cost(), [&, is_recut, nested = workers.nested()](
                           Stream& stream, int /*thread*/) {
          return counts_of(tables.draw(stream, is_recut, nested));
        }};
  };
  // After the counts come their roots, and then whether they are 0.
  const std::size_t roots = labelled.size() * cells * width;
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
  const Pilot once = Pilot::without_means(
      drawn(false).then(measured), zeros + roots, ~seed_from(sizes),
      workers.during(0, 1, 2), std::min(most, runs), width);
  const Pilot twice =
      pilot_of_roots(drawn(true), roots, ~seed_from(sizes) + 1,
                     workers.during(1, 2, 2), width, std::min(most, kSeamRuns));

  const Shifter& shifter = tables.shifter();
  const Table none(tables.classes());
  std::vector<SimulatedMoments> all;
  for (std::size_t layer = 0; layer < labelled.size(); ++layer) {
    SimulatedMoments& moments =
        all.emplace_back(SimulatedMoments{none, none, 0});
    ShiftPilot& shifts = moments.shifts.emplace(ShiftPilot{none, {}, none});
    Seam& seam = shifts.seam.emplace(Seam{none, none});
    for (std::size_t i = 0; i < cells; ++i) {
      const std::size_t at = (layer * cells + i) * width;
      moments.means.cells[i] = once.means()[at];
      moments.variances.cells[i] = variance_of(once, at, has_habitat);
      // A cell that the pilot never saw can still occur, so it gets one event.
      if (once.means()[at] == 0)
        moments.means.cells[i] = moments.variances.cells[i] = 1 / once.runs();
      if (once.means()[zeros + at] > 0)
        shifts.own_weights.cells[i] = 1 / (once.runs() + 1);
      shifts.overlaps.cells[i] = has_habitat ? once.means()[at + 1] : 1;
      seam.variances.cells[i] = std::fmin(
          shifter.cut_ratio(variance_of(once, roots + at, has_habitat),
                            variance_of(twice, at, has_habitat)),
          kept_beside_labels(labelled[layer], moments, i));
      // A point that is cut from its clump finds its nearest in another class.
      const double drift =
          shifter.cut_ratio(once.means()[roots + at], twice.means()[at]);
      seam.means.cells[i] = tables.has_radius() ? 1 : 1 / (drift * drift);
    }
    shifts.plain_means = moments.means;
    if (has_habitat) move_habitats(moments, overlaps[layer]);
  }
  return all;
}

}  // namespace nnct
