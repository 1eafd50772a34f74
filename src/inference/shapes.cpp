#include "inference/shapes.h"

#include <cmath>

#include "geometry/points.h"

namespace nnct {
namespace {

// Set by judgement: with fewer points, or fewer neighbourhoods' worth of them,
// there are too few possible tables for any smooth curve.
constexpr double kFewestPoints = 40;
constexpr double kFewestNeighborhoods = 20;

double cube_of_sd(double variance) { return variance * std::sqrt(variance); }

// The third cumulant of a binomial count within its row is variance^2 (1 / mean
// - 1 / rest). Small shared weights make the variance understate the jumps that
// the heaviest links can cause, and a mutual link jumps twice.
double rarity_cumulant(const GraphSums& sums, const Texture& texture,
                       const Cell& cell, double mean, double variance) {
  const double rest = sums.S * cell.base.size / sums.n - mean;
  const double mutual = sums.A + sums.R;
  const double jumps =
      (mutual + 2 * sums.R) / mutual * sums.S / mutual * texture.heaviest;
  const double binomial = jumps * variance * variance *
                          (1 / mean - 1 / std::max(rest, 1e-9 * mean));
  // A sum over m points has 1 / sqrt(m) of one point's skewness, however many
  // neighbours they have.
  const double fewest =
      std::min({cell.base.size, cell.neighbor.size, sums.n - cell.base.size,
                sums.n - cell.neighbor.size});
  const double least = cube_of_sd(variance) * texture.hubs / std::sqrt(fewest);
  return std::copysign(std::max(std::abs(binomial), least), binomial);
}

// With independent labels a count is a linear part L plus a quadratic part Q.
// Triangles give E Q^3, and links between crowded points give 3 E L^2 Q.
double overlap_cumulant(const GraphSums& sums, const Cell& cell) {
  const double a = cell.base.size / sums.n;
  const double b = cell.neighbor.size / sums.n;
  // Of one point's two indicators: the covariance, and the product of
  // variances.
  const double shared = a * ((cell.base.id == cell.neighbor.id) - b);
  const double spread = a * (1 - a) * b * (1 - b);
  // Of the 8 ways to direct a triangle's sides, 2 are cycles and 6 are not.
  const double per_triangle = shared * (2 * shared * shared + 6 * spread);
  // The variation of the row sums, times the links of the point at a link's
  // end.
  const double crowding =
      (sums.T + sums.A - sums.S * sums.S / sums.n) * (sums.T + sums.A) / sums.S;
  // 3 from the cube, 2 ends of a link in each L, and 2 ways to pair them with
  // Q.
  constexpr double kCrowdingWays = 3 * (2 * 2) * 2;
  return triangles(sums) * per_triangle +
         kCrowdingWays * crowding * spread * std::copysign(a * b, shared);
}

}  // namespace

double Shape::skewness(bool with_overlap) const {
  if (variance == 0) return 0;
  return std::abs(from_rarity + with_overlap * from_overlap) /
         cube_of_sd(variance);
}

// The parts' signs are not trusted to cancel.
Shape& Shape::operator+=(const Shape& other) {
  variance += other.variance;
  from_rarity += std::abs(other.from_rarity);
  from_overlap += std::abs(other.from_overlap);
  return *this;
}

Shape shape_of(const GraphSums& sums, const Texture& texture,
               const Moments& moments, const Cell& cell) {
  const double variance = moments.variance({cell});
  if (variance == 0) return {};
  const double hopeless = 2 * kMostSkewness * cube_of_sd(variance);
  if (sums.n < kFewestPoints) return {variance, hopeless, 0};
  const double rarity =
      rarity_cumulant(sums, texture, cell, moments.mean(cell), variance);
  const double neighbors = sums.S / sums.n / texture.heaviest;
  return {variance, rarity,
          sums.n < kFewestNeighborhoods * neighbors
              ? std::copysign(hopeless, rarity)
              : overlap_cumulant(sums, cell)};
}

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

// By Wilson and Hilferty's cube root.
double gamma_tail(double z, double skewness) {
  if (std::abs(skewness) < 1e-6) return normal_tail(z);
  const double root = std::cbrt(std::max(0.0, 1 + skewness * z / 2));
  return normal_tail(6 / skewness * (root - 1) + skewness / 6);
}

double gamma_quantile(double tail, double skewness) {
  const double root = 1 + skewness / 6 * (normal_quantile(tail) - skewness / 6);
  return 2 / skewness * (root * root * root - 1);
}

// One-sided tests are judged by the long tail, whichever side it is on.
double z_rate(double critical, double skewness, Alternative alternative) {
  if (!(skewness <= kMostSkewness)) return 1;
  return gamma_tail(critical, skewness) +
         (sides_of(alternative) - 1) * gamma_tail(critical, -skewness);
}

// A mutual link counts twice, so only one-way links make the count odd. It
// comes in twos unless at least one of those is expected.
bool comes_in_twos(const GraphSums& sums, const Texture& texture, double mean) {
  return mean * (sums.A - sums.R) / sums.A < texture.heaviest;
}

// A lone count moves in whole steps, which can fall badly for its level.
Doubt doubt_of_count(const Shape& shape, double mean, double step,
                     Alternative alternative) {
  if (shape.variance == 0) return Doubt::kNone;
  const double sd = std::sqrt(shape.variance);
  return judge(kLevels, [&](double level, bool with_overlap) {
    const double skewness = shape.skewness(with_overlap);
    const double critical = normal_quantile(level / sides_of(alternative));
    // Steps above 1 come from links that overlap, not from small counts.
    const double stride = with_overlap ? step : std::min(step, 1.0);
    const auto stepped_tail = [&](double sign) {
      const double steps = std::ceil((sign * mean + critical * sd) / stride);
      return gamma_tail(((steps - 0.5) * stride - sign * mean) / sd,
                        sign * skewness);
    };
    return std::max(
        z_rate(critical, skewness, alternative),
        (alternative == Alternative::kLess ? 0 : stepped_tail(1)) +
            (alternative == Alternative::kGreater ? 0 : stepped_tail(-1)));
  });
}

}  // namespace nnct
