// Random labelling as a null model, for tables, cases and curves alike.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <memory>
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

// Each thread has its own copy of `labeller`.
template <class Kind>
Null<const Labels&> drawn_by(const Kind& labeller, std::size_t cost,
                             const Workers& workers) {
  const auto copies =
      std::make_shared<std::vector<Kind>>(workers.threads(), labeller);
  return {cost, [copies](Stream& stream, int thread) -> const Labels& {
            return (*copies)[thread].draw(stream);
          }};
}

// A draw stays valid until its thread draws again.
inline Null<const Labels&> random_labels(const Shuffle& shuffle,
                                         const Workers& workers) {
  const auto& [shares, strata] = shuffle;
  const std::size_t cost = total_size(shares);
  return strata == nullptr
             ? drawn_by(Labeller(shares), cost, workers)
             : drawn_by(StratifiedLabeller(*strata, shares), cost, workers);
}

// The tables of those labellings. `counter` must outlive the result.
inline Null<Tables> random_tables(const TableCounter& counter,
                                  const Shuffle& shuffle,
                                  const Workers& workers) {
  Null<const Labels&> labels = random_labels(shuffle, workers);
  labels.cost += counter.cost();
  return labels.then(
      [&counter](const Labels& drawn) { return counter.count(drawn); });
}

// Row order can change the last bits of a sum of weights.
inline std::int64_t rounded(double figure) {
  return std::llround(std::fmod(figure, 1e12) * 1021);
}

// The classes in an order that their names have no say in: by size, and then by
// their counts.
inline Shares canonical_shares(const std::vector<int>& sizes,
                               const Table& counts) {
  std::vector<std::array<std::int64_t, 4>> keys;
  for (int a = 0; a < counts.classes; ++a) {
    double row = 0;
    double column = 0;
    for (int b = 0; b < counts.classes; ++b) {
      row += counts(a, b) * (counts(a, b) + counts(b, b) + sizes[b]);
      column += counts(b, a) * (counts(b, a) + counts(b, b) + sizes[b]);
    }
    keys.push_back(
        {sizes[a], rounded(counts(a, a)), rounded(row), rounded(column)});
  }
  Shares shares = shares_of(sizes);
  std::sort(shares.begin(), shares.end(), [&](Share one, Share other) {
    if (keys[one.label] == keys[other.label]) return one.label < other.label;
    return keys[one.label] > keys[other.label];
  });
  return shares;
}

// A hash whose sum over some figures tells them from others.
inline Seed scrambled(double figure) {
  return Stream(static_cast<Seed>(rounded(figure)), 0).word();
}

// The seed of an automatic simulation, from some figures of the data in any
// order. A constant seed would repeat one Monte Carlo error in every study.
inline Seed seed_from(const std::vector<double>& figures) {
  Seed seed = 0;
  for (const double figure : figures) {
    if (figure != 0) seed += scrambled(figure);
  }
  return seed;
}

}  // namespace nnct
