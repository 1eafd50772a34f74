#include "tables/habitat.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "inference/matching.h"
#include "runtime/eigen.h"
#include "tables/ground_values.h"

namespace nnct {
namespace {

// Habitats that seem never to meet may still do so in places that are too small
// for the cells.
constexpr double kLeastOverlap = 0.02;

double mean_product(const std::vector<float>& a, const std::vector<float>& b) {
  using View = Eigen::Map<const Eigen::VectorXf>;
  // Floats would lose digits in a longer sum.
  constexpr std::size_t kRun = 4096;
  double sum = 0;
  for (std::size_t first = 0; first < a.size(); first += kRun) {
    const auto size = static_cast<int>(std::min(kRun, a.size() - first));
    sum += View(&a[first], size).dot(View(&b[first], size));
  }
  return sum / static_cast<double>(a.size());
}

// Of the neighbours within `radius` of a point, the share that is counted. An
// edge of the window is taken to be straight.
double counted_share(Point point, double radius, const GraphOptions& options,
                     const Window& window) {
  if (options.inner_window) return options.inner_window->contains(point);
  if (options.edge == EdgeRule::kBuffer) {
    const double width = options.buffer_width.value_or(radius);
    return window.boundary_distance(point, width) >= width;
  }
  if (options.edge == EdgeRule::kTorus || !options.radius) return 1;
  const double gap =
      std::min(1.0, window.boundary_distance(point, radius) / radius);
  return 1 - (std::acos(gap) - gap * std::sqrt(1 - gap * gap)) / kPi;
}

// The cells keep in step with the points, since a larger map gives a test that
// sees smaller errors. Each class carries every cell, at about the cost of a
// point.
std::size_t cells_for(const Sample& sample) {
  return std::max<std::size_t>(1024,
                               4 * sample.points.size / sample.sizes.size());
}

// The matched set of each point, and then of each probe. The probes join the
// points as one more class.
std::vector<int> habitat_sets(const Sample& sample,
                              const std::vector<Covariate>& covariates,
                              const std::vector<Point>& probes,
                              const Workers& workers) {
  const std::size_t n = sample.points.size;
  const GroundValues ground(sample.points, covariates, probes, workers);
  std::vector<int> codes(sample.class_codes, sample.class_codes + n);
  codes.resize(n + probes.size(), sample.classes() + 1);
  PlanarPoints places;
  for (std::size_t i = 0; i < n; ++i) places.add(sample.points.planar(i));
  for (const Point probe : probes) places.add(probe);
  Described all{{}, places.view(), codes.data(), nullptr};
  std::vector<std::vector<double>> columns(covariates.size());
  for (std::size_t j = 0; j < columns.size(); ++j) {
    columns[j] = ground.of(covariates[j]);
    all.covariates.push_back({columns[j].data(), covariates[j].is_factor});
  }
  // On a large map, sets of root n points would blur the edges of a habitat by
  // more than the test's noise.
  const double least = static_cast<double>(codes.size()) /
                       std::max(std::sqrt(n), std::pow(n, 0.75) / 5.6);
  return matched_sets(all, static_cast<int>(std::round(least)), workers);
}

}  // namespace

Habitat::Habitat(const Sample& sample, const std::vector<Covariate>& covariates,
                 const Ground& ground, const Torus& torus, const Table& counts,
                 const Workers& workers)
    : grid_(torus, cells_for(sample)) {
  const auto n = static_cast<double>(sample.points.size);
  for (const int size : sample.sizes) shares_.push_back(size / n);
  std::vector<Point> centres;
  for (const Place place : grid_.centres())
    centres.push_back(torus.point_at(place));
  const double per_side =
      std::ceil(std::sqrt(n / static_cast<double>(centres.size())));
  Maps maps = fit(sample, covariates, torus,
                  grid_.probes(torus, static_cast<int>(per_side)), workers);

  const GraphOptions& options = sample.options;
  const double cell_area = grid_.cell_area();
  std::vector<double> radii = options.radii();
  if (radii.empty()) {
    const double area = cell_area * static_cast<double>(centres.size());
    radii = {std::sqrt(options.ks.back() * area / n / kPi)};
  }
  // A neighbour lies off by a quarter of the squared radius along each axis,
  // and each of two maps takes half of that variance. The mean over a cell's
  // probes has given it some.
  double done = cell_area / 12 * (1 - 1 / (per_side * per_side));
  for (const double radius : radii) {
    const double variance = std::max(done, radius * radius / 8);
    grid_.smooth(maps, variance - done, options.edge == EdgeRule::kTorus);
    done = variance;
    Layer& layer = layers_.emplace_back(Layer{maps, {}});
    for (const Point centre : centres) {
      layer.roots.push_back(static_cast<float>(std::sqrt(
          counted_share(centre, radius, options,
                        options.window ? *options.window : ground.outline()))));
    }
  }
  if (!options.radius) find_clumping(counts);
}

// In each matched set, a class has so many points for each probe.
Habitat::Maps Habitat::fit(const Sample& sample,
                           const std::vector<Covariate>& covariates,
                           const Torus& torus, const GroundGrid::Probes& probes,
                           const Workers& workers) const {
  const std::size_t n = sample.points.size;
  const std::vector<int> sets =
      habitat_sets(sample, covariates, probes.points, workers);
  const int last = *std::max_element(sets.begin(), sets.end());
  std::vector<std::vector<double>> members(sample.classes() + 1,
                                           std::vector<double>(last + 1));
  for (std::size_t i = 0; i < sets.size(); ++i)
    ++members[i < n ? sample.class_codes[i] - 1 : sample.classes()][sets[i]];
  const std::vector<double>& areas = members.back();
  const std::size_t cells = grid_.centres().size();
  const auto probed = static_cast<double>(probes.cells.size());
  std::vector<int> held(cells);
  for (const int cell : probes.cells) {
    if (cell >= 0) ++held[cell];
  }
  Maps maps(sample.classes());
  Pace pace;
  for (std::size_t a = 0; a < maps.size(); ++a, pace(probes.cells.size())) {
    // Where a ragged edge leaves a cell no probe, the ground is average.
    for (const int count : held) maps[a].push_back(count == 0 ? 1 : 0);
    for (std::size_t i = n; i < sets.size(); ++i) {
      const int cell = probes.cells[i - n];
      if (cell < 0) continue;
      maps[a][cell] +=
          static_cast<float>(members[a][sets[i]] / areas[sets[i]] * probed /
                             sample.sizes[a] / held[cell]);
    }
  }
  // A habitat that is too small for any probe lies where its points do.
  for (std::size_t i = 0; i < n; ++i, pace()) {
    if (areas[sets[i]] > 0) continue;
    const int cell =
        grid_.cell_of(torus, torus.place_of(sample.points.planar(i)));
    const int a = sample.class_codes[i] - 1;
    if (cell >= 0)
      maps[a][cell] +=
          static_cast<float>(static_cast<double>(cells) / sample.sizes[a]);
  }
  return maps;
}

// The density of all the points.
Habitat::Map Habitat::crowding_of(const Maps& maps) const {
  std::vector<double> sums(grid_.centres().size());
  for (std::size_t a = 0; a < maps.size(); ++a) {
    for (std::size_t i = 0; i < sums.size(); ++i)
      sums[i] += shares_[a] * maps[a][i];
  }
  return {sums.begin(), sums.end()};
}

// A class has fewer neighbours of other classes than its habitat explains, by
// as much as its own clumps crowd them out.
void Habitat::find_clumping(const Table& counts) {
  const Maps& maps = layers_[0].maps;
  const Map crowding = crowding_of(maps);
  const std::vector<double> links = counts.row_sums();
  for (int a = 0; a < counts.classes; ++a) {
    const double around = std::max(1e-3, mean_product(maps[a], crowding));
    const double unclumped =
        1 - shares_[a] * mean_product(maps[a], maps[a]) / around;
    const double seen = (links[a] - counts(a, a) + 1) / (links[a] + 1);
    clumping_.push_back(around * std::max(1e-3, unclumped / seen - 1));
  }
}

std::vector<int> Habitat::cells_at(const Torus& torus,
                                   Range<Place> places) const {
  std::vector<int> cells(places.size());
  for (std::size_t i = 0; i < cells.size(); ++i)
    cells[i] = grid_.cell_of(torus, places.first[i]);
  return cells;
}

Tables Habitat::overlaps(const Moves& moves) const {
  const int classes = static_cast<int>(shares_.size());
  const bool is_mutual = clumping_.empty();
  Tables tables;
  Pace pace;
  for (const auto& [still, roots] : layers_) {
    // Where a ragged edge lets no cell land, the ground is average.
    Maps maps(classes, Map(roots.size(), 1));
    for (int a = 0; a < classes; ++a, pace(roots.size())) {
      if (moves.empty() || moves[a].empty()) {
        maps[a] = still[a];
        continue;
      }
      for (std::size_t i = 0; i < roots.size(); ++i) {
        if (moves[a][i] >= 0) maps[a][moves[a][i]] = still[a][i];
      }
    }
    const Map crowding = is_mutual ? Map() : crowding_of(maps);
    for (Map& map : maps) {
      for (std::size_t i = 0; i < map.size(); ++i) map[i] *= roots[i];
    }
    Table& table = tables.emplace_back(classes);
    for (int a = 0; a < classes; ++a, pace(classes * roots.size())) {
      // A point shares its k links among all the points around it.
      Map base = maps[a];
      for (std::size_t i = 0; i < crowding.size(); ++i) {
        base[i] *= static_cast<float>((1 + clumping_[a]) /
                                      (crowding[i] + clumping_[a]));
      }
      for (int b = 0; b < classes; ++b) {
        table(a, b) =
            is_mutual && b < a
                ? table(b, a)
                : std::max(kLeastOverlap, mean_product(base, maps[b]));
      }
    }
  }
  return tables;
}

std::size_t Habitat::cost() const {
  const std::size_t classes = shares_.size();
  return layers_.size() * grid_.centres().size() * classes * (32 + classes) / 8;
}

}  // namespace nnct
