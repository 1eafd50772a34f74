// Random labelling as a null model, for tables, cases and curves alike.
#ifndef NNCT_SIMULATION_RELABELLING_H
#define NNCT_SIMULATION_RELABELLING_H

#include <optional>
#include <utility>
#include <vector>

#include "inference/table.h"
#include "simulation/labeller.h"
#include "simulation/monte_carlo.h"

namespace nnct {

// The labels to shuffle, and any strata that they stay within.
struct Shuffle {
  Shares shares;
  const Strata* strata = nullptr;

  static Shuffle within(Shares shares, const std::optional<Strata>& strata) {
    return {std::move(shares), strata ? &*strata : nullptr};
  }
};

// A draw stays valid until its thread draws again.
Null<const Labels&> random_labels(const Shuffle& shuffle,
                                  const Workers& workers);

// The tables of those labellings. `counter` must outlive the result.
Null<Tables> random_tables(const TableCounter& counter, const Shuffle& shuffle,
                           const Workers& workers);

// The classes in an order that their names have no say in: by size, and then by
// their counts.
Shares canonical_shares(const std::vector<int>& sizes, const Table& counts);

// The seed of an automatic simulation, from some figures of the data in any
// order. A constant seed would repeat one Monte Carlo error in every study.
Seed seed_from(const std::vector<double>& figures);

}  // namespace nnct

#endif
