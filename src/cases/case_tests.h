// The Cuzick-Edwards tests of one sample, whose first class holds the cases.
#ifndef NNCT_CASES_CASE_TESTS_H
#define NNCT_CASES_CASE_TESTS_H

#include <optional>

#include "cases/cuzick_edwards.h"
#include "inference/sample.h"
#include "inference/shapes.h"
#include "simulation/relabelling.h"

namespace nnct {

struct CaseTests {
  CaseTests(const Sample& sample, Alternative alternative,
            const Workers& workers);

  Doubt doubt_of_cases() const;
  Doubt doubt_of_rings() const;

  // The families are "cases" and "rings". Without a seed, the data give one.
  std::vector<PValues> simulate(const Plans& plans, std::optional<Seed> seed,
                                const Workers& workers) const;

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
  CaseMoments find_moments(const Workers& workers) const;
  Doubt doubt_of(const GraphSums& own) const;
};

}  // namespace nnct

#endif
