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
  const auto size = static_cast<Eigen::Index>(a.size());
  return View(a.data(), size).dot(View(b.data(), size)) /
         static_cast<double>(size);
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

}  // namespace

Habitat::Habitat(const Sample& sample, const std::vector<Covariate>& covariates,
                 const Ground& ground, const Torus& torus, const Table& counts,
                 const Workers& workers) {
  const auto n = static_cast<double>(sample.points.size);
  for (const int size : sample.sizes) shares_.push_back(size / n);
  lay_cells(torus, sample.points.size);
  std::vector<Point> centres;
  for (const Place place : centres_) centres.push_back(torus.point_at(place));
  Maps maps = fit(sample, covariates, centres, workers);

  const GraphOptions& options = sample.options;
  const double cell_area = cell_size_.x * cell_size_.y;
  std::vector<double> radii = options.radii();
  if (radii.empty()) {
    const double area = cell_area * static_cast<double>(centres.size());
    radii = {std::sqrt(options.ks.back() * area / n / kPi)};
  }
  // A neighbour lies off by a quarter of the squared radius along each axis,
  // and a point off its cell's centre. Each of two maps takes half of that
  // variance.
  double done = 0;
  for (const double radius : radii) {
    const double variance = radius * radius / 8 + cell_area / 12;
    smooth(maps, variance - done, options.edge == EdgeRule::kTorus);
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

void Habitat::lay_cells(const Torus& torus, std::size_t points) {
  // Each class carries every cell, at about the cost of a point.
  const std::size_t affordable = 4 * points / shares_.size();
  const double cells =
      static_cast<double>(std::clamp<std::size_t>(affordable, 1024, 4096)) *
      torus.steps();
  const Point size = torus.size();
  columns_ = static_cast<int>(
      std::clamp(std::round(std::sqrt(cells * size.x / size.y)), 1.0, cells));
  rows_ = static_cast<int>(std::round(cells / columns_));
  cell_size_ = {size.x / columns_, size.y / rows_};
  Pace pace;
  for (int row = 0; row < rows_; ++row) {
    for (int column = 0; column < columns_; ++column, pace()) {
      const Place centre =
          torus.place_at({(column + 0.5) / columns_, (row + 0.5) / rows_});
      const bool is_ground = torus.is_ground(centre);
      cell_at_.push_back(is_ground ? static_cast<int>(centres_.size()) : -1);
      if (is_ground) centres_.push_back(centre);
    }
  }
  if (centres_.empty()) Torus::refuse_thin();
}

// The cells join the points as one more class. In each matched set, a class has
// so many points for each cell.
Habitat::Maps Habitat::fit(const Sample& sample,
                           const std::vector<Covariate>& covariates,
                           const std::vector<Point>& centres,
                           const Workers& workers) const {
  const std::size_t n = sample.points.size;
  const GroundValues ground(sample.points, covariates, centres);
  std::vector<int> codes(sample.class_codes, sample.class_codes + n);
  codes.resize(n + centres.size(), sample.classes() + 1);
  Described all{{}, codes.size(), codes.data(), nullptr};
  std::vector<std::vector<double>> columns(covariates.size());
  for (std::size_t j = 0; j < columns.size(); ++j) {
    columns[j] = ground.of(covariates[j]);
    all.covariates.push_back({columns[j].data(), covariates[j].is_factor});
  }
  const double least = static_cast<double>(codes.size()) / std::sqrt(n);
  const std::vector<int> sets =
      matched_sets(all, static_cast<int>(std::round(least)), workers);

  const int last = *std::max_element(sets.begin(), sets.end());
  std::vector<std::vector<double>> members(sample.classes() + 1,
                                           std::vector<double>(last + 1));
  for (std::size_t i = 0; i < sets.size(); ++i)
    ++members[codes[i] - 1][sets[i]];
  Maps maps(sample.classes());
  for (std::size_t a = 0; a < maps.size(); ++a) {
    const double even = sample.sizes[a] / static_cast<double>(centres.size());
    for (std::size_t i = n; i < sets.size(); ++i) {
      maps[a].push_back(static_cast<float>(members[a][sets[i]] /
                                           members.back()[sets[i]] / even));
    }
  }
  return maps;
}

// By diffusion, which keeps a map on the ground whatever its shape.
void Habitat::smooth(Maps& maps, double variance, bool wraps) const {
  struct Border {
    int cell;
    int next;
    float flow;
  };
  // After so many rounds a map is flat.
  constexpr double kMostRounds = 4000;
  const Point in_cells{variance / (cell_size_.x * cell_size_.x),
                       variance / (cell_size_.y * cell_size_.y)};
  const double rounds = std::ceil(3 * std::max(in_cells.x, in_cells.y));
  std::vector<Border> borders;
  const auto join = [&](int cell, int column, int row, double spread) {
    if (!wraps && (column == columns_ || row == rows_)) return;
    const int next = cell_at_[row % rows_ * columns_ + column % columns_];
    if (cell >= 0 && next >= 0)
      borders.push_back({cell, next, static_cast<float>(spread / 2 / rounds)});
  };
  for (int row = 0; row < rows_; ++row) {
    for (int column = 0; column < columns_; ++column) {
      join(cell_at_[row * columns_ + column], column + 1, row, in_cells.x);
      join(cell_at_[row * columns_ + column], column, row + 1, in_cells.y);
    }
  }
  Pace pace;
  for (Map& map : maps) {
    for (int round = 0; round < std::min(rounds, kMostRounds); ++round) {
      const Map before = map;
      for (const auto& [cell, next, flow] : borders) {
        const float moved = flow * (before[cell] - before[next]);
        map[cell] -= moved;
        map[next] += moved;
      }
      pace(borders.size());
    }
  }
}

// The density of all the points.
Habitat::Map Habitat::crowding_of(const Maps& maps) const {
  std::vector<double> sums(centres_.size());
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
  for (std::size_t i = 0; i < cells.size(); ++i) {
    const auto [first, second] = torus.shares_of(places.first[i]);
    cells[i] = cell_at_
        [std::clamp(static_cast<int>(second * rows_), 0, rows_ - 1) * columns_ +
         std::clamp(static_cast<int>(first * columns_), 0, columns_ - 1)];
  }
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
  return layers_.size() * centres_.size() * classes * (32 + classes) / 8;
}

}  // namespace nnct
