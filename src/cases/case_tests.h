// The Cuzick-Edwards tests of one sample, whose first class holds the cases.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>

#include "cases/cuzick_edwards.h"
#include "inference/sample.h"
#include "inference/shapes.h"
#include "simulation/pilot.h"
#include "simulation/relabelling.h"

namespace nnct {

inline std::vector<LayerSet> single_and_combined(int layers) {
  std::vector<LayerSet> sets(layers + 1);
  for (int layer = 0; layer < layers; ++layer) {
    sets[layer] = {layer};
    sets.back().push_back(layer);
  }
  return sets;
}

// Where the T_k hardly differ, the combined Z magnifies what a few links do.
// Set by judgement: no one link may move it by half a standard deviation.
constexpr double kLargestStep = 0.5;

struct CaseTests {
  CaseTests(const Sample& sample, Alternative alternative,
            const Workers& workers)
      : cases(sample.sizes.front()),
        alternative(alternative),
        found(sample, workers),
        tables(count_tables(found.graph, found.labels, 2, workers)),
        shuffle(Shuffle::within({{1, found.graph.points() - cases}, {0, cases}},
                                found.strata)),
        sums(graph_sums(found.graph, workers)),
        moments(find_moments(workers)),
        tests(moments, single_and_combined(found.graph.layers)),
        rings(moments) {}

  Doubt doubt_of_cases() const {
    for (std::size_t i = 0; i < sums.size(); i += tables.size() + 1) {
      const Doubt doubt = doubt_of(sums[i]);
      if (doubt != Doubt::kNone) return doubt;
    }
    return tests.largest_step() > kLargestStep ? Doubt::kFewPlaces
                                               : Doubt::kNone;
  }

  Doubt doubt_of_rings() const {
    const int layers = found.graph.layers;
    Doubt doubt = doubt_of(sums.front());
    for (int layer = 1; layer < layers && doubt == Doubt::kNone; ++layer) {
      // Each sum but S is a product of two graphs, so a difference expands.
      const GraphSums* outer = &sums[layer * (layers + 1)];
      const GraphSums* inner = outer - layers - 1;
      GraphSums ring = *outer;
      ring.S -= inner->S;
      for (const auto sum : {&GraphSums::A, &GraphSums::R, &GraphSums::T,
                             &GraphSums::Q, &GraphSums::P}) {
        ring.*sum += inner->*sum - 2 * ((outer - 1)->*sum);
      }
      if (ring.S > 1e-9 * outer->S) doubt = doubt_of(ring);
    }
    return doubt;
  }

  // For each k. It reorders the points' distances.
  std::vector<double> median_distances(const Workers& workers) {
    const std::size_t n = found.labels.size();
    std::vector<double> medians(tables.size());
    workers.run(medians.size(), 1, [&](const Block& block) {
      double* first = found.kth_distance.data() + block.index * n;
      double* middle = first + n / 2;
      std::nth_element(first, middle, first + n);
      const double below =
          n % 2 == 1 ? *middle : *std::max_element(first, middle);
      medians[block.index] = below + (*middle - below) / 2;
    });
    return medians;
  }

  // The families are "cases" and "rings". Without a seed, the data give one.
  std::vector<PValues> simulate(const Plans& plans, std::optional<Seed> seed,
                                const Workers& workers) const {
    std::vector<Family<Tables>> families;
    for (const auto& [name, plan] : plans) {
      const auto score = [this,
                          by_ring = name == "rings"](const Tables& drawn) {
        return extremeness(by_ring ? rings.z(drawn) : tests.z(drawn),
                           alternative);
      };
      families.push_back({plan, Joint::kNone, score});
    }
    const TableCounter counter(found.graph, 2);
    const Seed own_seed = seed_from(case_counts(tables)) +
                          3 * seed_from({sums[0].n, sums[0].Q, sums[0].R});
    return monte_carlo(tables, random_tables(counter, shuffle, workers),
                       families, seed.value_or(own_seed), workers);
  }

  int cases;
  Alternative alternative;
  LabelledGraph found;
  Tables tables;
  Shuffle shuffle;
  std::vector<GraphSums> sums;
  CaseMoments moments;
  CuzickEdwards tests;  // each k alone, and then all of them
  Rings rings;

 private:
  // The pilot measures the rings, whose events are apart. A T_k is their sum.
  CaseMoments find_moments(const Workers& workers) const {
    const std::size_t layers = tables.size();
    if (!found.strata) return case_moments(sums, found.graph.layers, cases);
    const Tables means = expected_tables(found.graph, *found.strata, workers);
    const TableCounter counter(found.graph, 2);
    Pilot pilot(Rings::counts(means), Pilot::Counts(layers, 1), layers);
    pilot.run(random_tables(counter, shuffle, workers).then(Rings::counts),
              ~seed_from(means.back().cells), workers);
    CaseMoments result{case_counts(means), {}};
    for (std::size_t i = 0; i < layers * layers; ++i) {
      result.covariance.push_back(pilot.covariance(i % layers, i / layers));
    }
    accumulate_layers(layers, result.covariance);
    return result;
  }

  Doubt doubt_of(const GraphSums& own) const {
    if (found.strata) return Doubt::kUnknownNull;
    const Class one{0, static_cast<double>(cases)};
    const Moments exact(own);
    const double mean = exact.mean({one, one});
    return doubt_of_count(shape_of(own, {}, exact, {one, one}), mean,
                          comes_in_twos(own, {}, mean) ? 2 : 1, alternative);
  }
};

}  // namespace nnct
