// The families of tests that a simulated table is scored by.
#pragma once

#include <string>

#include "runtime/errors.h"
#include "simulation/monte_carlo.h"
#include "simulation/relabelling.h"
#include "tables/table_tests.h"

namespace nnct {

// How cells are scored and judged together, by the user's `adjust`.
struct CellRule {
  CellRule(const std::string& adjust, Alternative alternative, int sides = 1,
           std::vector<bool> planned = {})
      : alternative(alternative), sides(sides), planned(std::move(planned)) {
    if (adjust == "max") joint = Joint::kLargest;
    if (adjust == "stepdown") joint = Joint::kStepDown;
    if (adjust == "stepdown") score = Score::kDeviance;
  }

  // What a Tally takes for these signed scores.
  Scores judged(Scores scores) const {
    for (std::size_t i = 0; !planned.empty() && i < scores.size(); ++i) {
      if (!planned[i % planned.size()]) scores[i] = kUndefined;
    }
    if (sides == 1) return extremeness(std::move(scores), alternative);
    const Scores opposite = extremeness(scores, Alternative::kLess);
    scores.insert(scores.end(), opposite.begin(), opposite.end());
    return scores;
  }

  Alternative alternative;
  int sides;                  // 2 if high and low cells are judged apart
  std::vector<bool> planned;  // by cell of a layer, unless all are tested
  Joint joint = Joint::kNone;
  Score score = Score::kZ;
};

inline Method method_named(const std::string& name) {
  return to_enum<Method>(name,
                         {"pielou", "dixon", "I", "II", "III", "symmetry"});
}

// Only the cells and the combined test take several layers.
inline std::function<Scores(const Layers&)> scorer(const std::string& name,
                                                   const CellRule& rule) {
  if (name == "cells") {
    return [rule](const Layers& layers) {
      return rule.judged(cell_scores(layers, rule.score));
    };
  }
  if (name == "combined") return combined_scores;
  if (name == "classes") {
    return [](const Layers& layers) {
      const TestedTable& table = layers.back();
      return parts_of(table.tests->class_tests(table.counts),
                      &ChiSquare::statistic);
    };
  }
  if (name == "diagonal") {
    return [rule](const Layers& layers) {
      const TestedTable& table = layers.back();
      return Scores{
          extremeness(table.tests->diagonal.z(table.counts), rule.alternative)};
    };
  }
  return [method = method_named(name)](const Layers& layers) {
    const TestedTable& table = layers.back();
    return Scores{table.tests->overall().test(method, table.counts).statistic};
  };
}

// `name` is that of a method, or "cells", "classes", "diagonal" or "combined".
inline Family<Layers> table_family(const std::string& name, Plan plan,
                                   const CellRule& rule) {
  if (name == "cells")
    return {plan, rule.joint, scorer(name, rule), rule.sides};
  const Joint joint = name == "combined" ? Joint::kLeastP : Joint::kNone;
  return {plan, joint, scorer(name, rule)};
}

// For a simulation that the user gave no seed.
inline Seed seed_of(const Layers& layers) {
  const TestedTable& table = layers.back();
  const NullModel& model = table.tests->model;
  return seed_from(table.counts.cells) + 3 * seed_from(model.sizes) +
         5 * seed_from({model.sums.Q, model.sums.R});
}

}  // namespace nnct
