#include "local/local_counts.h"

#include <algorithm>
#include <array>
#include <numeric>

#include "simulation/ties.h"

namespace nnct {
namespace {

// Past these products or cells, one point would take a second or 200 MB.
constexpr double kMostProducts = 5e8;
constexpr double kMostCells = 2.5e7;

// The chances of consecutive whole numbers.
struct Chances {
  int first;
  std::vector<double> values;

  int size() const { return static_cast<int>(values.size()); }
};

// Of the marked points among `draws`. It works outwards from the mode by
// ratios, so that nothing overflows.
Chances hypergeometric(int points, int marked, int draws) {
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
  for (double& chance : chances) chance /= total;
  return {first, std::move(chances)};
}

// The joint chances of the marked neighbours of the lighter weight, along the
// rows, and of the heavier one.
struct Grid {
  int first_light = 0;
  int first_heavy = 0;
  int rows = 1;
  int columns = 1;
  std::vector<double> chances{1};

  double cells() const { return static_cast<double>(rows) * columns; }
};

std::optional<Grid> grid_of(const Urn& urn, double lighter) {
  std::array<int, 2> draws{};
  for (const auto& [weight, count] : urn.draws) draws[weight > lighter] = count;
  Chances light = hypergeometric(urn.points, urn.marked, draws[0]);
  if (draws[1] == 0)
    return Grid{light.first, 0, light.size(), 1, std::move(light.values)};
  const Chances heavy = hypergeometric(urn.points, urn.marked, draws[1]);
  Grid grid{light.first, heavy.first, light.size(), heavy.size(), {}};
  if (grid.cells() > kMostCells) return std::nullopt;
  grid.chances.resize(static_cast<std::size_t>(grid.cells()));
  Pace pace;
  for (int j = 0; j < grid.columns; ++j, pace(grid.rows)) {
    // The lighter ones are drawn from what the heavier ones leave.
    light = hypergeometric(urn.points - draws[1], urn.marked - heavy.first - j,
                           draws[0]);
    for (int i = 0; i < light.size(); ++i) {
      const int row = light.first + i - grid.first_light;
      if (row < 0 || row >= grid.rows) continue;
      grid.chances[row + j * grid.rows] = heavy.values[j] * light.values[i];
    }
  }
  return grid;
}

// Adds an independent count to `sum`, unless that would overdraw `budget`.
bool convolve(Grid& sum, Grid part, double& budget) {
  if (part.cells() > sum.cells()) std::swap(sum, part);
  Grid both{sum.first_light + part.first_light,
            sum.first_heavy + part.first_heavy,
            sum.rows + part.rows - 1,
            sum.columns + part.columns - 1,
            {}};
  budget -= sum.cells() * part.cells();
  if (budget < 0 || both.cells() > kMostCells) return false;
  both.chances.resize(static_cast<std::size_t>(both.cells()));
  Pace pace;
  for (int cell = 0; cell < part.rows * part.columns; ++cell) {
    const double chance = part.chances[cell];
    double* corner =
        &both.chances[cell % part.rows + cell / part.rows * both.rows];
    for (int j = 0; j < sum.columns; ++j, pace(sum.rows)) {
      for (int i = 0; i < sum.rows; ++i) {
        corner[i + j * both.rows] += chance * sum.chances[i + j * sum.rows];
      }
    }
  }
  sum = std::move(both);
  return true;
}

// The tails of the sum of two counts need no convolution: each value of one
// looks up the tail of the other that it falls short by.
std::vector<double> tails_of_sum(const Grid& large, const Grid& small,
                                 const std::vector<double>& weights,
                                 const std::vector<double>& counts) {
  const auto for_each_value = [&](const Grid& grid, auto visit) {
    Pace pace;
    for (int j = 0; j < grid.columns; ++j, pace(grid.rows)) {
      for (int i = 0; i < grid.rows; ++i) {
        visit(weights.front() * (grid.first_light + i) +
                  weights.back() * (grid.first_heavy + j),
              grid.chances[i + j * grid.rows]);
      }
    }
  };
  std::vector<std::pair<double, double>> falling;  // values, and their tails
  for_each_value(small, [&](double value, double chance) {
    falling.emplace_back(value, chance);
  });
  paced_sort(falling.begin(), falling.end(), std::greater<>());
  for (std::size_t i = 1; i < falling.size(); ++i)
    falling[i].second += falling[i - 1].second;

  std::vector<double> tails(counts.size());
  double total = 0;
  for_each_value(large, [&](double value, double chance) {
    total += chance * falling.back().second;
    for (std::size_t i = 0; i < counts.size(); ++i) {
      const auto end = std::partition_point(
          falling.begin(), falling.end(), [&](const auto& other) {
            return value + other.first >= least_tied(counts[i], 0);
          });
      if (end != falling.begin()) tails[i] += chance * (end - 1)->second;
    }
  });
  for (double& tail : tails) tail /= total;
  return tails;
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
std::optional<std::vector<double>> exact_tails(
    const Urns& urns, const std::vector<double>& counts) {
  std::vector<double> weights;
  for (const Urn& urn : urns) {
    for (const Urn::Draws& draws : urn.draws) {
      if (std::count(weights.begin(), weights.end(), draws.weight) > 0)
        continue;
      if (weights.size() == 2) return std::nullopt;
      weights.push_back(draws.weight);
    }
  }
  if (weights.empty()) weights.push_back(0);
  std::sort(weights.begin(), weights.end());
  Grid large;
  Grid small;
  double budget = kMostProducts;
  for (const Urn& urn : urns) {
    std::optional<Grid> grid = grid_of(urn, weights.front());
    if (!grid || !convolve(small, std::move(*grid), budget))
      return std::nullopt;
    if (small.cells() > large.cells()) std::swap(large, small);
  }
  return tails_of_sum(large, small, weights, counts);
}

}  // namespace nnct
