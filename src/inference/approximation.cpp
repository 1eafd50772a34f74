#include "inference/approximation.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "geometry/points.h"

namespace nnct {
namespace {

// A level, and the most that its predicted rate of false findings may be.
struct Level {
  double nominal;
  double most;
};
using Levels = std::array<Level, 3>;
constexpr Levels kLevels{{{0.05, 0.06}, {0.01, 0.015}, {0.001, 0.003}}};

// The two-sided predictions for many cells add up tails that overlap.
constexpr Levels kCellLevels{{{0.05, 0.063}, {0.01, 0.017}, {0.001, 0.0035}}};

// Past this a gamma curve no longer describes the count, which is mostly 0.
constexpr double kMostSkewness = 1;

// The points of the rarest class or cell that a part of the table must rest on.
constexpr double kFewestPoints = 2;

// Below these there are too few possible tables for any smooth curve.
constexpr double kSmallestPattern = 40;
constexpr double kFewestNeighborhoods = 20;

double normal_tail(double z) { return std::erfc(z / std::sqrt(2)) / 2; }

// By Newton's method on the logarithm of the tail.
double normal_quantile(double tail) {
  double z = std::sqrt(-2 * std::log(tail));
  for (int step = 0; step < 4; ++step) {
    const double density = std::exp(-z * z / 2) / std::sqrt(2 * kPi);
    z += std::log(normal_tail(z) / tail) * normal_tail(z) / density;
  }
  return z;
}

// Of a standardised gamma variable, by Wilson and Hilferty's cube root.
double gamma_tail(double z, double skewness) {
  if (std::abs(skewness) < 1e-6) return normal_tail(z);
  const double root = std::cbrt(std::max(0.0, 1 + skewness * z / 2));
  return normal_tail(6 / skewness * (root - 1) + skewness / 6);
}

double gamma_quantile(double tail, double skewness) {
  const double root = 1 + skewness / 6 * (normal_quantile(tail) - skewness / 6);
  return 2 / skewness * (root * root * root - 1);
}

double skewness_of(const Shape& shape, bool with_overlap) {
  if (shape.variance == 0) return 0;
  return std::abs(shape.from_rarity + with_overlap * shape.from_overlap) /
         (shape.variance * std::sqrt(shape.variance));
}

// `rate(level, with_overlap)` predicts how often a test rejects.
template <class Rate>
Doubt judge(const Levels& levels, Rate rate) {
  const auto holds = [&](bool with_overlap) {
    return std::all_of(levels.begin(), levels.end(), [&](const Level& level) {
      return rate(level.nominal, with_overlap) <= level.most;
    });
  };
  if (holds(true)) return Doubt::kNone;
  return holds(false) ? Doubt::kFewPlaces : Doubt::kSmallCounts;
}

int sides_of(Alternative alternative) {
  return alternative == Alternative::kTwoSided ? 2 : 1;
}

// One-sided tests are judged by the long tail, whichever side it is on.
double z_rate(double critical, double skewness, int sides) {
  if (!(skewness <= kMostSkewness)) return 1;
  return gamma_tail(critical, skewness) +
         (sides - 1) * gamma_tail(critical, -skewness);
}

// A lone count moves in whole steps, which can fall badly for its level.
Doubt doubt_of_count(const Shape& shape, double mean, double step,
                     Alternative alternative) {
  if (shape.variance == 0) return Doubt::kNone;
  const double sd = std::sqrt(shape.variance);
  const int sides = sides_of(alternative);
  return judge(kLevels, [&](double level, bool with_overlap) {
    const double skewness = skewness_of(shape, with_overlap);
    const double critical = normal_quantile(level / sides);
    // Steps above 1 come from links that overlap, not from small counts.
    const double stride = with_overlap ? step : std::min(step, 1.0);
    const auto stepped_tail = [&](double sign) {
      const double steps = std::ceil((sign * mean + critical * sd) / stride);
      return gamma_tail(((steps - 0.5) * stride - sign * mean) / sd,
                        sign * skewness);
    };
    return std::max(
        z_rate(critical, skewness, sides),
        (alternative == Alternative::kLess ? 0 : stepped_tail(1)) +
            (alternative == Alternative::kGreater ? 0 : stepped_tail(-1)));
  });
}

// When all links are mutual, a class's own neighbours come in twos.
double step_of(const GraphSums& sums, const Texture& texture) {
  return (sums.R > 0.9 * sums.A ? 2 : 1) * texture.heaviest;
}

double squared(double value) { return value * value; }

// A sum of `df` squared scores, with what rarity and overlap add to its
// variance. A gamma curve is fitted to the cumulants of Poisson counts.
double chi_square_rate(double level, double df, double rarity, double overlap) {
  if (df == 0) return 0;
  const double excess = squared(std::sqrt(rarity) + std::sqrt(overlap));
  if (!(excess <= df * kMostSkewness)) return 1;
  const double variance = 2 * df + excess;
  const double critical = gamma_quantile(level, std::sqrt(8 / df));
  return gamma_tail(critical * std::sqrt(2 * df / variance),
                    (8 * df + 22 * excess) / std::pow(variance, 1.5));
}

// The weight of the triangles in the graph, where two neighbours of a point
// are each other's too. It is exact for piles, and generous in the plane.
double triangles(const GraphSums& sums) {
  return sums.T * (sums.A + sums.R) / (2 * sums.S);
}

// The skewness that triangles give to a count, once its margins are removed.
// Such a count is like a chi-square with 8 / skewness^2 neighbourhoods for df.
double overlap_skewness(const TableTests& tests) {
  const double variance = 2 * tests.overall().form().symmetric().variance;
  if (variance == 0) return 0;
  return 8 * triangles(tests.model.sums) / std::pow(variance, 1.5);
}

// What the rare counts of a class's row, or column, add to the variance of a
// chi-square.
double rarity_of(const NullModel& model, const std::vector<Shape>& cells,
                 std::size_t a, Role role) {
  const std::size_t classes = model.sizes.size();
  double excess = 0;
  for (std::size_t b = 0; b < classes; ++b) {
    const Shape& cell =
        cells[role == Role::kBase ? a + classes * b : b + classes * a];
    // A row's total is given, and a column's is not.
    excess += squared(skewness_of(cell, false)) *
              (role == Role::kBase ? 1 - model.sizes[b] / model.sums.n : 1);
  }
  return excess;
}

Shape shape_of(const GraphSums& sums, const Texture& texture,
               const Moments& moments, const Cell& cell) {
  const double variance = moments.variance({cell});
  if (variance == 0) return {};
  // As for a binomial count within its row. Small shared weights make the
  // variance understate the jumps that the heaviest links can cause.
  const double mean = moments.mean(cell);
  const double rest = sums.S * cell.base.size / sums.n - mean;
  const double mutual = sums.A + sums.R;
  const double jumps =
      (mutual + 2 * sums.R) / mutual * sums.S / mutual * texture.heaviest;
  const double binomial = jumps * variance * variance *
                          (1 / mean - 1 / std::max(rest, 1e-9 * mean));
  // A few points are far from normal however many neighbours they have.
  const double cube = variance * std::sqrt(variance);
  const double least = cube * texture.hubs /
                       std::sqrt(std::min({cell.base.size, cell.neighbor.size,
                                           sums.n - cell.base.size,
                                           sums.n - cell.neighbor.size}));
  const double hopeless = 2 * kMostSkewness * cube;
  if (sums.n < kSmallestPattern) return {variance, hopeless, 0};
  const double rarity =
      std::copysign(std::max(std::abs(binomial), least), binomial);
  if (sums.n < kFewestNeighborhoods * sums.S / sums.n / texture.heaviest) {
    return {variance, rarity, std::copysign(hopeless, rarity)};
  }

  const double a = cell.base.size / sums.n;
  const double b = cell.neighbor.size / sums.n;
  const double shared = a * ((cell.base.id == cell.neighbor.id) - b);
  const double spread = a * (1 - a) * b * (1 - b);
  // Where row sums vary, points with many links tend to link to each other.
  const double crowding =
      (sums.T + sums.A - sums.S * sums.S / sums.n) * (sums.T + sums.A) / sums.S;
  return {variance, rarity,
          triangles(sums) * shared * (2 * shared * shared + 6 * spread) +
              24 * crowding * spread * std::copysign(a * b, shared)};
}

Doubt doubt_of_layer(const GraphSums& sums, double cases,
                     Alternative alternative) {
  const Cell cell{{0, cases}, {0, cases}};
  const Moments moments(sums);
  return doubt_of_count(shape_of(sums, {}, moments, cell), moments.mean(cell),
                        step_of(sums, {}), alternative);
}

}  // namespace

// The parts' signs are not trusted to cancel.
Shape& Shape::operator+=(const Shape& other) {
  variance += other.variance;
  from_rarity += std::abs(other.from_rarity);
  from_overlap += std::abs(other.from_overlap);
  return *this;
}

std::vector<Shape> cell_shapes(const NullModel& model) {
  const Moments moments(model.sums);
  const int classes = static_cast<int>(model.sizes.size());
  std::vector<Shape> shapes;
  shapes.reserve(model.sizes.size() * classes);
  for (int b = 0; b < classes; ++b) {
    for (int a = 0; a < classes; ++a) {
      shapes.push_back(shape_of(model.sums, model.texture, moments,
                                cell_of(model.sizes, a, b)));
    }
  }
  return shapes;
}

Doubt doubt_of_cells(const std::vector<Shape>& cells, Alternative alternative) {
  const auto is_tested = [](const Shape& cell) { return cell.variance > 0; };
  const auto tests =
      static_cast<double>(std::count_if(cells.begin(), cells.end(), is_tested));
  if (tests == 0) return Doubt::kNone;
  const int sides = sides_of(alternative);
  return judge(sides == 2 ? kCellLevels : kLevels, [&](double level,
                                                       bool with_overlap) {
    const double critical = normal_quantile(level / tests / sides);
    double rate = 0;
    for (auto cell = cells.begin(); cell != cells.end() && rate < 1; ++cell) {
      if (!is_tested(*cell)) continue;
      rate += z_rate(critical, skewness_of(*cell, with_overlap), sides);
    }
    return rate;
  });
}

Doubt doubt_of_classes(const TableTests& tests, const std::vector<Shape>& cells,
                       const Table& counts) {
  const std::vector<ChiSquare> rows = tests.class_tests(counts);
  const auto tested = static_cast<double>(std::count_if(
      rows.begin(), rows.end(), [](ChiSquare row) { return row.df > 0; }));
  if (tested == 0) return Doubt::kNone;
  std::vector<double> rarity(rows.size());
  for (std::size_t a = 0; a < rows.size(); ++a) {
    rarity[a] = rarity_of(tests.model, cells, a,
                          tests.request.classes.value_or(Role::kBase));
  }
  // The kurtosis of one row of a Wishart matrix.
  const double d = counts.classes - 1;
  const double overlap = squared(overlap_skewness(tests)) * d * (d + 5) / 4;
  return judge(kLevels, [&](double level, bool with_overlap) {
    double rate = 0;
    for (std::size_t a = 0; a < rows.size(); ++a) {
      rate += chi_square_rate(level / tested, rows[a].df, rarity[a],
                              with_overlap * overlap);
    }
    return rate;
  });
}

Doubt doubt_of_diagonal(const TableTests& tests,
                        const std::vector<Shape>& cells,
                        Alternative alternative) {
  const double variance = tests.diagonal.variance;
  if (variance == 0) return Doubt::kNone;
  Shape sum;
  const std::size_t stride = tests.model.sizes.size() + 1;
  for (std::size_t i = 0; i < cells.size(); i += stride) sum += cells[i];
  const double cube = std::pow(variance, 1.5);
  // With two classes, lone mutual pairs can only turn alike two at a time.
  const bool in_fours =
      stride == 3 && tests.model.sums.R > 0.9 * tests.model.sums.A;
  return doubt_of_count(
      {variance, cube * skewness_of(sum, false),
       cube * overlap_skewness(tests)},
      tests.diagonal.mean,
      (1 + in_fours) * step_of(tests.model.sums, tests.model.texture),
      alternative);
}

Doubt doubt_of_overall(const TableTests& tests, const std::vector<Shape>& cells,
                       Method method, double df,
                       const std::function<Breadth(Breadth)>& measure) {
  if (df == 0) return Doubt::kNone;
  const GraphSums& sums = tests.model.sums;
  const std::vector<double>& sizes = tests.model.sizes;
  double rarity = 0;
  for (std::size_t a = 0; a < sizes.size(); ++a) {
    rarity += rarity_of(tests.model, cells, a, Role::kBase);
  }
  // The kurtosis of a whole Wishart matrix.
  const double d = static_cast<double>(sizes.size()) - 1;
  const double overlap =
      squared(overlap_skewness(tests)) * d * (2 * d * d + 5 * d + 5) / 8;
  Doubt doubt = judge(kLevels, [&](double level, bool with_overlap) {
    return chi_square_rate(level, df, rarity, with_overlap * overlap);
  });
  if (doubt == Doubt::kNone && df == 1 && method == Method::kSymmetry) {
    // It is the square of one difference between two counts.
    const Moments moments(sums);
    const Cell mirror{{1, sizes[1]}, {0, sizes[0]}, -1};
    doubt =
        doubt_of_count({moments.variance({cell_of(sizes, 0, 1), mirror})}, 0,
                       tests.model.texture.heaviest, Alternative::kTwoSided);
  }
  // Two classes of like size leave little but the diagonal, with its steps.
  if (doubt == Doubt::kNone && df == 1 &&
      std::abs(sizes[0] - sizes[1]) < 0.1 * sums.n) {
    doubt = doubt_of_diagonal(tests, cells, Alternative::kTwoSided);
  }
  if (doubt != Doubt::kNone || method == Method::kPielou) return doubt;

  // The smaller parts weigh as much as the symmetric one, even if they come
  // from a handful of points, as where nearly all links are mutual.
  const QuadraticForm& form = tests.overall().form();
  std::array<double, 2> rarest{};
  std::partial_sort_copy(sizes.begin(), sizes.end(), rarest.begin(),
                         rarest.end());
  // Tests that only allow for the column sums need less of them.
  const bool tests_columns = method != Method::kI && method != Method::kIII;
  const double column_share = tests_columns ? rarest[0] / sums.n : 0.5;
  const double cell_share = rarest[0] / sums.n * rarest[1] / sums.n;
  const auto is_thin = [&](const Breadth& points) {
    return (form.columns().df > 0 &&
            points.columns * column_share < kFewestPoints) ||
           (form.antisymmetric().df > 0 &&
            points.antisymmetric * cell_share < kFewestPoints);
  };
  // No point adds much more to a variance than its links allow.
  const double links = sums.S / sums.n;
  const Breadth guess{
      form.columns().variance / (links * links) / 2,
      2 * form.antisymmetric().variance / links / tests.model.texture.heaviest};
  return is_thin(guess) && is_thin(measure(guess)) ? Doubt::kFewPlaces
                                                   : Doubt::kNone;
}

Doubt doubt_of_cases(const CuzickEdwards& tests,
                     const std::vector<GraphSums>& sums, double cases,
                     Alternative alternative) {
  const std::size_t layers = tests.means().size();
  for (std::size_t layer = 0; layer < layers; ++layer) {
    const Doubt doubt =
        doubt_of_layer(sums[layer * (layers + 1)], cases, alternative);
    if (doubt != Doubt::kNone) return doubt;
  }
  // Where the T_k hardly differ, the combined Z magnifies what few links do.
  return tests.largest_step() > 0.5 ? Doubt::kFewPlaces : Doubt::kNone;
}

Doubt doubt_of_rings(const std::vector<GraphSums>& sums, int layers,
                     double cases, Alternative alternative) {
  Doubt doubt = doubt_of_layer(sums.front(), cases, alternative);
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
    if (ring.S > 1e-9 * outer->S)
      doubt = doubt_of_layer(ring, cases, alternative);
  }
  return doubt;
}

}  // namespace nnct
