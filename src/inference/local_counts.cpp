#include "inference/local_counts.h"

#include <algorithm>
#include <numeric>

namespace nnct {
namespace {

// Calls `visit(x, chance)` for each number x of marked points among `draws`. It
// works outwards from the mode by ratios, so that nothing overflows.
template <class Visit>
void hypergeometric(int points, int marked, int draws, Visit visit) {
  const int least = std::max(0, draws - (points - marked));
  const int most = std::min(draws, marked);
  const auto ratio = [=](double x) {  // of the chances of x + 1 and x
    return (marked - x) * (draws - x) /
           ((x + 1) * (points - marked - draws + x + 1));
  };
  int first = std::clamp(
      static_cast<int>((draws + 1.0) * (marked + 1.0) / (points + 2.0)), least,
      most);
  constexpr double kNegligible = 1e-300;
  std::vector<double> chances{1};
  for (; first > least && chances.back() > kNegligible; --first) {
    chances.push_back(chances.back() / ratio(first - 1));
  }
  std::reverse(chances.begin(), chances.end());
  for (int x = first + static_cast<int>(chances.size()) - 1;
       x < most && chances.back() > kNegligible; ++x) {
    chances.push_back(chances.back() * ratio(x));
  }
  const double total = std::accumulate(chances.begin(), chances.end(), 0.0);
  for (const double chance : chances) visit(first++, chance / total);
}

}  // namespace

double mean_count(const Urns& urns) {
  double mean = 0;
  for (const Urn& urn : urns) {
    for (const auto& [weight, count] : urn.draws) {
      mean += weight * count * urn.marked / urn.points;
    }
  }
  return mean;
}

double most_count(const Urns& urns) {
  double most = 0;
  for (const Urn& urn : urns) {
    int left = urn.marked;
    for (auto draws = urn.draws.rbegin(); draws != urn.draws.rend(); ++draws) {
      most += draws->weight * std::min(left, draws->count);
      left -= std::min(left, draws->count);
    }
  }
  return most;
}

// Nearest neighbours have at most two weights: 1, and the share of a tie.
std::optional<CountDistribution> CountDistribution::of(const Urns& urns) {
  std::vector<double> weights;
  for (const Urn& urn : urns) {
    for (const Urn::Draws& draws : urn.draws) {
      if (std::count(weights.begin(), weights.end(), draws.weight) > 0)
        continue;
      if (weights.size() == 2) return std::nullopt;
      weights.push_back(draws.weight);
    }
  }
  CountDistribution distribution;
  for (const Urn& urn : urns) distribution.add(urn);
  return distribution;
}

void CountDistribution::add(const Urn& urn) {
  std::vector<Atom> sums;
  const auto add_value = [&](double value, double chance) {
    for (const Atom& atom : atoms_) {
      const double joint = atom.chance * chance;
      if (joint > 0) sums.push_back({atom.value + value, joint});
    }
  };
  const Urn::Draws first = urn.draws.front();
  const Urn::Draws second = urn.draws.back();
  hypergeometric(
      urn.points, urn.marked, first.count, [&](int x, double chance) {
        if (urn.draws.size() == 1) return add_value(first.weight * x, chance);
        hypergeometric(urn.points - first.count, urn.marked - x, second.count,
                       [&](int y, double given) {
                         add_value(first.weight * x + second.weight * y,
                                   chance * given);
                       });
      });
  std::sort(sums.begin(), sums.end(),
            [](const Atom& a, const Atom& b) { return a.value < b.value; });
  atoms_.clear();
  for (const Atom& atom : sums) {
    if (!atoms_.empty() && atoms_.back().value >= atom.value * (1 - 1e-12)) {
      atoms_.back().chance += atom.chance;
    } else {
      atoms_.push_back(atom);
    }
  }
}

double CountDistribution::tail(double count) const {
  if (atoms_.front().value >= less_rounding(count)) return 1;
  double tail = 0;
  for (auto atom = atoms_.rbegin(); atom->value >= less_rounding(count);
       ++atom) {
    tail += atom->chance;
  }
  return std::min(1.0, tail);
}

}  // namespace nnct
