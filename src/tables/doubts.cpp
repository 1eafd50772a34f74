#include "tables/doubts.h"

#include <cmath>

namespace nnct {
namespace {

// The two-sided prediction for many cells adds up tails that overlap, so it
// errs high. Set by judgement, a little above the promise.
constexpr Levels kCellLevels{{{0.05, 0.063}, {0.01, 0.017}, {0.001, 0.0035}}};

// A variance cannot rest on fewer than two points.
constexpr double kFewestForVariance = 2;

double squared(double value) { return value * value; }

// A sum of `df` squared scores, to whose variance rarity and overlap add. The
// square of a standardised Poisson count of mean m has variance 2 + 1 / m, and
// third cumulant 8 + 22 / m + 1 / m^2. A gamma curve is fitted to those, with
// `excess` the sum of the 1 / m.
double chi_square_rate(double level, double df, double rarity, double overlap) {
  if (df == 0) return 0;
  const double excess = squared(std::sqrt(rarity) + std::sqrt(overlap));
  if (!(excess <= df * kMostSkewness)) return 1;
  const double variance = 2 * df + excess;
  const double third_cumulant = 8 * df + 22 * excess;
  const double critical = gamma_quantile(level, std::sqrt(8 / df));
  return gamma_tail(critical * std::sqrt(2 * df / variance),
                    third_cumulant / std::pow(variance, 1.5));
}

}  // namespace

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
    checkpoint();
  }
  return shapes;
}

Doubt doubt_of_cells(std::vector<Shape> cells, bool is_mutual,
                     Alternative alternative) {
  const auto q = static_cast<std::size_t>(std::sqrt(cells.size()));
  for (std::size_t i = 0; is_mutual && i < cells.size(); ++i) {
    if (i % q > i / q) cells[i] = {};
  }
  const auto is_tested = [](const Shape& cell) { return cell.variance > 0; };
  const auto tests =
      static_cast<double>(std::count_if(cells.begin(), cells.end(), is_tested));
  if (tests == 0) return Doubt::kNone;
  const int sides = sides_of(alternative);
  const auto rate = [&](double level, bool with_overlap) {
    const double critical = normal_quantile(level / tests / sides);
    double sum = 0;
    for (auto cell = cells.begin(); cell != cells.end() && sum < 1; ++cell) {
      if (!is_tested(*cell)) continue;
      sum += z_rate(critical, cell->skewness(with_overlap), alternative);
    }
    checkpoint();
    return sum;
  };
  return judge(sides == 2 ? kCellLevels : kLevels, rate);
}

// What triangles give to a count once its margins are removed. It is then like
// a chi-square with 8 / skewness^2 neighbourhoods for df.
double TableDoubts::overlap_skewness() const {
  const double variance = 2 * tests_.overall().form().symmetric().variance;
  if (variance == 0) return 0;
  return 8 * triangles(model_.sums) / std::pow(variance, 1.5);
}

// What the rare counts of a class's row, or column, add to the variance of a
// chi-square.
double TableDoubts::rarity_of(std::size_t a, Role role) const {
  const std::size_t classes = model_.sizes.size();
  double excess = 0;
  for (std::size_t b = 0; b < classes; ++b) {
    const Shape& cell =
        cells_[role == Role::kBase ? a + classes * b : b + classes * a];
    // A row's total is given, and a column's is not.
    excess += squared(cell.skewness(false)) *
              (role == Role::kBase ? 1 - model_.sizes[b] / model_.sums.n : 1);
  }
  return excess;
}

Doubt TableDoubts::of_cells(Alternative alternative) const {
  return model_.simulated
             ? Doubt::kUnknownNull
             : doubt_of_cells(cells_, tests_.has_mutual_cells(), alternative);
}

Doubt TableDoubts::of_classes(const std::vector<ChiSquare>& rows) const {
  if (model_.simulated) return Doubt::kUnknownNull;
  const auto tested = static_cast<double>(std::count_if(
      rows.begin(), rows.end(), [](ChiSquare row) { return row.df > 0; }));
  if (tested == 0) return Doubt::kNone;
  const Role role = tests_.request.classes.value_or(Role::kBase);
  // The kurtosis of one row of a Wishart matrix of side d.
  const double d = static_cast<double>(rows.size()) - 1;
  const double overlap = squared(overlap_skewness()) * d * (d + 5) / 4;
  return judge(kLevels, [&](double level, bool with_overlap) {
    double rate = 0;
    for (std::size_t a = 0; a < rows.size(); ++a) {
      rate += chi_square_rate(level / tested, rows[a].df, rarity_of(a, role),
                              with_overlap * overlap);
    }
    return rate;
  });
}

Doubt TableDoubts::of_diagonal(Alternative alternative) const {
  if (model_.simulated) return Doubt::kUnknownNull;
  const auto [mean, variance] = tests_.diagonal;
  const std::size_t classes = model_.sizes.size();
  Shape sum;
  for (std::size_t a = 0; a < classes; ++a) sum += cells_[a * (classes + 1)];
  const double cube = std::pow(variance, 1.5);
  double step = model_.texture.heaviest;
  // With two classes, lone mutual pairs can only turn alike two at a time.
  if (comes_in_twos(model_.sums, model_.texture, mean))
    step *= classes == 2 ? 4 : 2;
  return doubt_of_count(
      {variance, cube * sum.skewness(false), cube * overlap_skewness()}, mean,
      step, alternative);
}

// With one df, a statistic is little but the square of one count, and has its
// steps: those of a difference between two cells, or those of the diagonal.
Doubt TableDoubts::of_steps(Method method) const {
  const std::vector<double>& sizes = model_.sizes;
  if (method != Method::kSymmetry) return of_diagonal(Alternative::kTwoSided);
  const Cell mirror{{1, sizes[1]}, {0, sizes[0]}, -1};
  return doubt_of_count(
      {Moments(model_.sums).variance({cell_of(sizes, 0, 1), mirror})}, 0,
      model_.texture.heaviest, Alternative::kTwoSided);
}

// The smaller parts weigh as much as the symmetric one, even if they come from
// a handful of points, as where nearly all links are mutual.
bool TableDoubts::is_thin(Method method, const Breadth& points) const {
  const QuadraticForm& form = tests_.overall().form();
  std::array<double, 2> rarest{};
  std::partial_sort_copy(model_.sizes.begin(), model_.sizes.end(),
                         rarest.begin(), rarest.end());
  const double n = model_.sums.n;
  // Tests that only allow for the column sums need them of no rare class, and
  // are judged as two equal ones.
  const bool tests_columns = method != Method::kI && method != Method::kIII;
  const double column_share = tests_columns ? rarest[0] / n : 0.5;
  const double cell_share = rarest[0] / n * rarest[1] / n;
  return (form.columns().df > 0 &&
          points.columns * column_share < kFewestForVariance) ||
         (form.antisymmetric().df > 0 &&
          points.antisymmetric * cell_share < kFewestForVariance);
}

Doubt TableDoubts::of_overall(Method method, double df,
                              const std::function<Graph()>& read_graph) {
  if (df == 0) return Doubt::kNone;
  double rarity = 0;
  for (std::size_t a = 0; a < model_.sizes.size(); ++a) {
    rarity += rarity_of(a, Role::kBase);
  }
  // The kurtosis of a whole Wishart matrix of side d.
  const double d = static_cast<double>(model_.sizes.size()) - 1;
  const double overlap =
      squared(overlap_skewness()) * d * (2 * d * d + 5 * d + 5) / 8;
  Doubt doubt = judge(kLevels, [&](double level, bool with_overlap) {
    return chi_square_rate(level, df, rarity, with_overlap * overlap);
  });
  if (doubt == Doubt::kNone && df == 1) doubt = of_steps(method);
  if (doubt != Doubt::kNone || method == Method::kPielou) return doubt;

  // No point adds much more to a variance than its links allow.
  const QuadraticForm& form = tests_.overall().form();
  const double links = model_.sums.S / model_.sums.n;
  const Breadth guess{
      form.columns().variance / (links * links) / 2,
      2 * form.antisymmetric().variance / links / model_.texture.heaviest};
  if (!is_thin(method, guess)) return Doubt::kNone;
  if (read_graph && !breadth_)
    breadth_ = measure_breadth(read_graph(), form.beta());
  return is_thin(method, breadth_.value_or(guess)) ? Doubt::kFewPlaces
                                                   : Doubt::kNone;
}

}  // namespace nnct
