#include <cmath>
#include <utility>

#include "curves/nulls.h"
#include "simulation/pilot.h"
#include "simulation/relabelling.h"

namespace nnct {
namespace {

// The labellings that share one search for pairs get so many bytes for each
// pair, up to a limit. A cheap search is not worth much memory.
constexpr std::size_t kBytesPerPair = 64;
constexpr std::size_t kMostBytes = 50000000;

Strata strata_of(const Sample& sample, const Array<int>& rows,
                 const Labels& labels) {
  Array<int> of_point(rows.size(), 0);
  for (std::size_t i = 0; sample.stratum_codes != nullptr && i < rows.size();
       ++i) {
    of_point[i] = sample.stratum_codes[rows[i]] - 1;
  }
  return {std::move(of_point), labels, sample.classes()};
}

// Turns batches of labellings into the values of their curves. The first batch
// also finds the means, as those of one more labelling.
struct Counter {
  std::vector<std::vector<double>> count(const std::vector<Labels>& batch,
                                         const Workers& workers) {
    std::vector<std::vector<double>> sums(batch.size() + means.empty(),
                                          std::vector<double>(panels.slots()));
    StratumMeans average(strata, width, [&](Label a, Label b) {
      return panels.place(a, b, sums.back());
    });
    const auto read = [&](std::size_t i, const Piece& piece) {
      if (i < batch.size()) return panels.add(piece, batch[i], sums[i]);
      piece.for_each_point([&](int point, Range<Link> links) {
        for (const auto& [to, slot, weight] : links)
          average.add(strata.of(point), strata.of(to), slot, weight);
      });
    };
    totals = scan.run(sums.size(), read, workers);
    if (means.empty()) average.flush();
    workers.during(1, 1, 1).run(sums.size(), 1, [&](const Block& block) {
      sums[block.index] = panels.values(std::move(sums[block.index]), totals);
    });
    if (means.empty()) means = std::move(sums.back());
    sums.resize(batch.size());
    return sums;
  }

  // The graph of the pairs that value `i` counts. Only a count has one.
  GraphSums graph_of(std::size_t i) const {
    return totals.terms[i / panels.terms() % (width - 1)].among(
        static_cast<double>(strata.by_point().size()));
  }

  // A link adds its weight, and within a class brings the link back with it.
  Pilot new_pilot() const {
    Pilot::Counts jumps(means.size());
    for (std::size_t i = 0; i < jumps.size(); ++i) {
      const GraphSums sums = graph_of(i);
      const auto [a, b, factor] = panels.cell_of_value(i);
      jumps[i] = factor *
                 (sums.S > 0 ? (sums.A + (a.id == b.id) * sums.R) / sums.S : 1);
    }
    return {means, jumps, panels.terms()};
  }

  // Of the curve's value whose first term is value `i`.
  double variance(std::size_t i, const std::optional<Pilot>& pilot) const {
    const Cell cell = panels.cell_of_value(i);
    if (panels.terms() == 1) {
      return pilot ? pilot->covariance(i, i)
                   : Moments(graph_of(i)).variance({cell});
    }
    if (pilot) {
      return pilot->covariance(i, i) + pilot->covariance(i + 1, i + 1) -
             2 * pilot->covariance(i, i + 1);
    }
    const auto [a, b, factor] = panels.cell_of_value(i + 1);
    return Moments(graph_of(i)).variance({cell, {a, b, -factor}});
  }

  PairScan scan;
  Panels panels;
  Strata strata;
  std::size_t width;
  PairTotals totals{};
  std::vector<double> means{};
};

}  // namespace

std::vector<RelabelledCurve> relabelled_curves(
    const CurveEstimator& estimator, const Sample& sample,
    const std::vector<ClassPair>& pairs, Simulations simulations,
    const Workers& workers) {
  const StripIndex points(sample.points, estimator.bins().reach(), workers);
  const Array<int> rows =
      points.rows(sample.points, sample.stratum_codes, sample.class_codes);
  std::vector<Labels> batch{labels_by_point(sample.class_codes, rows, workers)};
  Counter counter{{estimator, points, pairs.empty(), workers},
                  {estimator, sample.sizes, pairs},
                  strata_of(sample, rows, batch[0]),
                  estimator.slots()};
  const Panels& panels = counter.panels;
  const Strata* strata = counter.strata.count() > 1 ? &counter.strata : nullptr;
  const auto labels = random_labels({shares_of(sample.sizes), strata}, workers);

  // The observed labelling comes first, then the simulations, then any pilot.
  const bool needs_pilot = strata != nullptr && estimator.is_count();
  const Simulations pilot_runs{
      needs_pilot ? pilot_count(counter.scan.cost() + panels.slots()) : 0,
      ~seed_from({sample.sizes.begin(), sample.sizes.end()})};
  const std::size_t all = 1 + simulations.count + pilot_runs.count;
  const std::size_t most =
      2 + std::min(kMostBytes, kBytesPerPair * counter.scan.cost()) /
              (sizeof(Label) * rows.size() + sizeof(double) * panels.slots());
  std::vector<RelabelledCurve> results(panels.curves());
  std::optional<Pilot> pilot;
  std::size_t done = 0;
  const auto count_batch = [&] {
    for (const auto& values :
         counter.count(batch, workers.during(done, done + batch.size(), all))) {
      if (done++ > simulations.count) {
        if (!pilot) pilot = counter.new_pilot();
        pilot->add(values);
      }
      for (std::size_t i = 0;
           done <= 1 + simulations.count && i < results.size(); ++i) {
        results[i].curves.push_back(panels.curve(i, values));
      }
      checkpoint();
    }
    batch.clear();
  };
  for (Simulations run : {simulations, pilot_runs}) {
    while (run.first < run.count) {
      if (batch.size() == most) count_batch();
      const std::size_t start = batch.size();
      batch.resize(std::min(most, start + run.count - run.first));
      run_simulations({batch.size() - start, run.seed, run.first}, labels.cost,
                      workers.during(done, done, all),
                      [&](std::size_t number, Stream& stream, int thread) {
                        batch[start + number - run.first] =
                            labels.draw(stream, thread);
                      });
      run.first += batch.size() - start;
    }
  }
  count_batch();

  std::size_t value = 0;
  for (std::size_t i = 0; i < results.size(); ++i, checkpoint()) {
    results[i].mean = panels.curve(i, counter.means);
    for (std::size_t r = 0; estimator.is_count() && r < estimator.length();
         ++r) {
      results[i].se.push_back(std::sqrt(counter.variance(value, pilot)));
      value += panels.terms();
    }
  }
  return results;
}

}  // namespace nnct
