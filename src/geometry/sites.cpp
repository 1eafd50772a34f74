#include "geometry/sites.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>
#include <utility>
#include <vector>

namespace nnct {
namespace {

constexpr std::size_t kBlockSize = 65536;
constexpr int kDigitBits = 11;

template <int Dim>
struct Record {
  Location<Dim> location;
  std::uint32_t key;
  int row;

  bool operator<(const Record& other) const {
    return std::tie(key, location, row) <
           std::tie(other.key, other.location, other.row);
  }
};

// Moves the bits of `cell` Dim places apart.
template <int Dim>
std::uint32_t spread_bits(std::uint32_t cell) {
  if constexpr (Dim == 2) {
    cell = (cell | cell << 8) & 0x00FF00FF;
    cell = (cell | cell << 4) & 0x0F0F0F0F;
    cell = (cell | cell << 2) & 0x33333333;
    return (cell | cell << 1) & 0x55555555;
  } else {
    cell = (cell | cell << 16) & 0x030000FF;
    cell = (cell | cell << 8) & 0x0300F00F;
    cell = (cell | cell << 4) & 0x030C30C3;
    return (cell | cell << 2) & 0x09249249;
  }
}

// Square cells over the points, numbered along the curve.
template <int Dim>
class MortonGrid {
 public:
  static constexpr int kKeyBits = 32 / Dim * Dim;

  explicit MortonGrid(const Coordinates& points) : points_(points) {
    Location<Dim> high{};
    for (int axis = 0; axis < Dim; ++axis) {
      double least = kInfinity;
      double most = -kInfinity;
      for (std::size_t row = 0; row < points.size; ++row) {
        least = std::min(least, points.axes[axis][row]);
        most = std::max(most, points.axes[axis][row]);
      }
      low_[axis] = least;
      high[axis] = most;
      magnitude_ = std::max({magnitude_, -least, most});
    }
    int exponent = 0;
    std::frexp(magnitude_, &exponent);
    scale_ = std::ldexp(1.0, -std::max(exponent, -1000));
    double extent = 1e-200;
    for (int axis = 0; axis < Dim; ++axis) {
      low_[axis] *= scale_;
      extent = std::max(extent, high[axis] * scale_ - low_[axis]);
    }
    cells_per_unit_ = ((1 << kKeyBits / Dim) - 0.5) / extent;
  }

  double scale() const { return scale_; }
  double magnitude() const { return magnitude_; }

  Record<Dim> record(std::size_t row) const {
    Record<Dim> record{{}, 0, static_cast<int>(row)};
    for (int axis = 0; axis < Dim; ++axis) {
      const double value = points_.axes[axis][row] * scale_;
      const auto cell =
          static_cast<std::uint32_t>((value - low_[axis]) * cells_per_unit_);
      record.location[axis] = value;
      record.key |= spread_bits<Dim>(cell) << axis;
    }
    return record;
  }

 private:
  Coordinates points_;
  Location<Dim> low_{};
  double magnitude_ = 0;
  double scale_ = 1;
  double cells_per_unit_ = 0;
};

// Deals the points into buckets by the key bits above `low_bits`, so that each
// bucket can be sorted in cache. Returns where the buckets start.
template <int Dim>
std::vector<std::size_t> deal(const MortonGrid<Dim>& grid, int low_bits,
                              Array<Record<Dim>>& records,
                              const Workers& workers) {
  const std::size_t buckets = 1U << (MortonGrid<Dim>::kKeyBits - low_bits);
  const auto bucket_of = [low_bits](const Record<Dim>& record) {
    return std::uint64_t{record.key} >> low_bits;
  };
  std::vector<std::vector<std::size_t>> cursors(
      block_count(records.size(), kBlockSize));
  workers.run(records.size(), kBlockSize, [&](const Block& block) {
    auto& counts = cursors[block.index];
    counts.resize(buckets);
    for (std::size_t row = block.begin; row < block.end; ++row) {
      ++counts[bucket_of(grid.record(row))];
    }
  });
  std::vector<std::size_t> starts(buckets + 1);
  for (std::size_t bucket = 0; bucket < buckets; ++bucket) {
    std::size_t next = starts[bucket];
    for (auto& cursor : cursors) next += std::exchange(cursor[bucket], next);
    starts[bucket + 1] = next;
  }
  workers.run(records.size(), kBlockSize, [&](const Block& block) {
    auto& cursor = cursors[block.index];
    for (std::size_t row = block.begin; row < block.end; ++row) {
      const Record<Dim> record = grid.record(row);
      records[cursor[bucket_of(record)]++] = record;
    }
  });
  return starts;
}

template <int Dim>
void sort_bucket(Record<Dim>* first, Record<Dim>* last, int low_bits) {
  const std::size_t size = last - first;
  if (size < 200) {
    std::sort(first, last);
    return;
  }
  Array<Record<Dim>> scratch(size);
  Record<Dim>* from = first;
  Record<Dim>* to = scratch.data();
  for (int shift = 0; shift < low_bits; shift += kDigitBits) {
    const auto digit = [shift](const Record<Dim>& record) {
      return (record.key >> shift) % (1U << kDigitBits);
    };
    std::array<int, (1 << kDigitBits) + 1> cursor{};
    for (std::size_t i = 0; i < size; ++i) ++cursor[digit(from[i]) + 1];
    std::partial_sum(cursor.begin(), cursor.end(), cursor.begin());
    for (std::size_t i = 0; i < size; ++i) {
      to[cursor[digit(from[i])]++] = from[i];
    }
    std::swap(from, to);
  }
  if (from != first) std::copy(from, from + size, first);
  while (first != last) {
    Record<Dim>* cell_end = first + 1;
    while (cell_end != last && cell_end->key == first->key) ++cell_end;
    if (!std::is_sorted(first, cell_end)) std::sort(first, cell_end);
    first = cell_end;
  }
}

}  // namespace

template <int Dim>
Sites<Dim> find_sites(const Coordinates& points, const Workers& workers) {
  const MortonGrid<Dim> grid(points);
  const int low_bits =
      MortonGrid<Dim>::kKeyBits - (points.size > kBlockSize ? 10 : 0);
  Array<Record<Dim>> records(points.size);
  const std::vector<std::size_t> starts =
      deal(grid, low_bits, records, workers);
  const std::size_t buckets = starts.size() - 1;
  const auto opens_site = [&](std::size_t bucket, std::size_t i) {
    return i == starts[bucket] ||
           records[i].location != records[i - 1].location;
  };

  std::vector<std::size_t> first_site(buckets + 1);
  workers.run(buckets, 1, [&](const Block& block) {
    const std::size_t bucket = block.index;
    sort_bucket(records.data() + starts[bucket],
                records.data() + starts[bucket + 1], low_bits);
    std::size_t count = 0;
    for (std::size_t i = starts[bucket]; i < starts[bucket + 1]; ++i) {
      count += opens_site(bucket, i);
    }
    first_site[bucket + 1] = count;
  });
  std::partial_sum(first_site.begin(), first_site.end(), first_site.begin());

  Sites<Dim> sites;
  sites.scale = grid.scale();
  sites.magnitude = grid.magnitude();
  sites.locations.resize(first_site.back());
  sites.keys.resize(first_site.back());
  sites.first_point.resize(first_site.back() + 1);
  sites.first_point.back() = static_cast<int>(points.size);
  sites.rows.resize(points.size);
  workers.run(buckets, 16, [&](const Block& block) {
    std::size_t site = first_site[block.begin];
    for (std::size_t i = starts[block.begin]; i < starts[block.end]; ++i) {
      sites.rows[i] = records[i].row;
      if (!opens_site(block.begin, i)) continue;
      sites.locations[site] = records[i].location;
      sites.keys[site] = records[i].key;
      sites.first_point[site++] = static_cast<int>(i);
    }
  });
  return sites;
}

template Sites<2> find_sites<2>(const Coordinates&, const Workers&);
template Sites<3> find_sites<3>(const Coordinates&, const Workers&);

std::vector<Pile> find_piles(const Array<int>& first_point) {
  std::vector<Pile> piles;
  const std::size_t sites = first_point.size() - 1;
  if (first_point.back() == static_cast<int>(sites)) return piles;
  for (std::size_t site = 0; site < sites; ++site) {
    if (first_point[site + 1] > first_point[site] + 1) {
      piles.push_back({first_point[site], first_point[site + 1]});
    }
  }
  return piles;
}

Arrangement arrange(const Coordinates& points, const Workers& workers) {
  const auto from_sites = [](auto sites) {
    return Arrangement{std::move(sites.rows), find_piles(sites.first_point)};
  };
  return points.dimensions == 2 ? from_sites(find_sites<2>(points, workers))
                                : from_sites(find_sites<3>(points, workers));
}

}  // namespace nnct
