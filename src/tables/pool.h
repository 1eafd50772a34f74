// The cells of many samples, added up. Samples are drawn independently, so
// their means and variances add too.
#pragma once

#include <vector>

#include "inference/shapes.h"
#include "tables/doubts.h"
#include "tables/families.h"

namespace nnct {

template <class Value>
void add_cells(const std::vector<Value>& cells, const std::vector<int>& places,
               int classes, std::vector<Value>& pooled) {
  auto next = cells.begin();
  for (const int b : places) {
    for (const int a : places) pooled[a + classes * b] += *next++;
  }
}

struct Pool {
  using Draw = std::vector<Layers>;  // by sample

  CellCounts add_up(const Draw& tables, std::size_t layer) const {
    const Table none(classes);
    CellCounts sums{none, none, none};
    Pace pace;
    for (std::size_t i = 0; i < tables.size(); ++i) {
      const auto add = [&](const Table& part, Table& sum) {
        add_cells(part.cells, places[i], classes, sum.cells);
      };
      const TestedTable& table = tables[i].at(layer);
      CellCounts own = table.tests->cells().beside(table.counts);
      add(own.observed, sums.observed);
      add(own.expected, sums.expected);
      add(own.variances, sums.variances);
      pace(own.observed.cells.size());
      if (!own.shifts) continue;
      // A pair may be common in just the samples that are the most uneven.
      const std::vector<double> lifts = own.lifts();
      for (std::size_t cell = 0; cell < lifts.size(); ++cell)
        own.shifts->lifted.cells[cell] *= lifts[cell];
      if (!sums.shifts) sums.shifts = {{none, none}, none, none};
      add(own.shifts->seam.means, sums.shifts->seam.means);
      add(own.shifts->seam.variances, sums.shifts->seam.variances);
      add(own.shifts->labelled, sums.shifts->labelled);
      add(own.shifts->lifted, sums.shifts->lifted);
    }
    return sums;
  }

  std::size_t layers() const { return samples.empty() ? 1 : samples[0].size(); }

  Doubt doubt(Alternative alternative, std::size_t layer) const {
    std::vector<Shape> shapes(static_cast<std::size_t>(classes) * classes);
    bool is_mutual = true;
    for (std::size_t i = 0; i < samples.size(); ++i) {
      const TableTests& tests = *samples[i].at(layer).tests;
      is_mutual &= tests.has_mutual_cells();
      const NullModel& model = tests.model;
      if (model.simulated) return Doubt::kUnknownNull;
      add_cells(cell_shapes(model), places[i], classes, shapes);
    }
    return doubt_of_cells(std::move(shapes), is_mutual, alternative);
  }

  // The pool's rule, for the classes that one sample has.
  CellRule rule_of(int sample, const CellRule& rule) const {
    if (rule.planned.empty()) return rule;
    CellRule own = rule;
    own.planned.clear();
    for (const int b : places.at(sample)) {
      for (const int a : places[sample])
        own.planned.push_back(rule.planned.at(a + classes * b));
    }
    return own;
  }

  // Each simulation draws every sample anew, from its own of `nulls` and
  // `seeds`. Without seeds, the data give one. The plans are for the pooled
  // "cells", and for any samples that are to share the draws, by their numbers.
  std::vector<PValues> simulate(const std::vector<Null<Layers>>& nulls,
                                const std::vector<Seed>& seeds,
                                const Plans& plans, const CellRule& rule,
                                const Workers& workers) const {
    Null<Draw> null{0, [&](Stream& stream, int thread) {
                      Draw tables;
                      tables.reserve(nulls.size());
                      Pace pace;
                      for (std::size_t i = 0; i < nulls.size();
                           pace(nulls[i++].cost)) {
                        if (!seeds.empty())
                          stream = Stream(seeds.at(i), stream.number());
                        tables.push_back(nulls[i].draw(stream, thread));
                      }
                      return tables;
                    }};
    Seed seed = 0;
    for (std::size_t i = 0; i < nulls.size(); ++i) {
      null.cost += nulls[i].cost;
      seed += seed_of(samples.at(i));
    }
    const auto score_pool = [&](const Draw& tables) {
      Scores scores;
      for (std::size_t layer = 0; layer < layers(); ++layer)
        append(scores, add_up(tables, layer).scores(rule.score));
      return rule.judged(std::move(scores));
    };
    std::vector<Family<Draw>> families;
    for (const auto& [name, plan] : plans) {
      families.push_back({plan, rule.joint, score_pool, rule.sides});
      if (name == "cells") continue;
      const int sample = std::stoi(name) - 1;
      families.back().score =
          [sample, score = scorer("cells", rule_of(sample, rule))](
              const Draw& tables) { return score(tables.at(sample)); };
    }
    return monte_carlo(samples, null, families, seed, workers);
  }

  int classes;
  Draw samples;
  std::vector<std::vector<int>> places;  // of each sample's classes among all
};

}  // namespace nnct
