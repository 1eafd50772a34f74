#include "simulation/relabelling.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <memory>

namespace nnct {
namespace {

// Row order can change the last bits of a sum of weights.
std::int64_t rounded(double figure) {
  return std::llround(std::fmod(figure, 1e12) * 1021);
}

// A hash whose sum over some figures tells them from others.
Seed scrambled(double figure) {
  return Stream(static_cast<Seed>(rounded(figure)), 0).word();
}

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

}  // namespace

Null<const Labels&> random_labels(const Shuffle& shuffle,
                                  const Workers& workers) {
  const auto& [shares, strata] = shuffle;
  const std::size_t cost = total_size(shares);
  return strata == nullptr
             ? drawn_by(Labeller(shares), cost, workers)
             : drawn_by(StratifiedLabeller(*strata, shares), cost, workers);
}

Null<Tables> random_tables(const TableCounter& counter, const Shuffle& shuffle,
                           const Workers& workers) {
  Null<const Labels&> labels = random_labels(shuffle, workers);
  labels.cost += counter.cost();
  return labels.then(
      [&counter](const Labels& drawn) { return counter.count(drawn); });
}

Shares canonical_shares(const std::vector<int>& sizes, const Table& counts) {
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
  std::stable_sort(shares.begin(), shares.end(), [&](Share one, Share other) {
    return keys[one.label] > keys[other.label];
  });
  return shares;
}

Seed seed_from(const std::vector<double>& figures) {
  Seed seed = 0;
  for (const double figure : figures) {
    if (figure != 0) seed += scrambled(figure);
  }
  return seed;
}

}  // namespace nnct
