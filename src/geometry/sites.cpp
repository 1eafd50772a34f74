#include "geometry/sites.h"

#include <algorithm>
#include <cmath>
#include <mutex>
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

// The rows as records, scaled and without keys.
template <int Dim>
struct ScaledRows {
  Record<Dim> operator[](std::size_t row) const {
    Record<Dim> record{{}, 0, static_cast<int>(row)};
    for (int axis = 0; axis < Dim; ++axis)
      record.location[axis] = points.axes[axis][row] * scale;
    return record;
  }

  Coordinates points;
  double scale;
};

template <int Dim, class Source>
Box<Dim> bounds_of(Source source, std::size_t size) {
  Box<Dim> box;
  for (std::size_t i = 0; i < size; ++i) box.add(source[i].location);
  return box;
}

// Deals the points into buckets by the key bits above `low_bits`, so that each
// bucket can be sorted in cache. Returns where the buckets start.
template <int Dim, class Source>
std::vector<std::size_t> deal(Source source, std::size_t size,
                              const MortonGrid<Dim>& grid, int low_bits,
                              Record<Dim>* records, const Workers& workers) {
  const std::size_t buckets = 1U << (MortonGrid<Dim>::kKeyBits - low_bits);
  std::vector<std::vector<std::size_t>> cursors(
      block_count(size, kBlockSize), std::vector<std::size_t>(buckets));
  const auto for_each_record = [&](auto visit) {
    workers.run(size, kBlockSize, [&](const Block& block) {
      std::size_t* cursor = cursors[block.index].data();
      for (std::size_t i = block.begin; i < block.end; ++i) {
        Record<Dim> record = source[i];
        record.key = grid.key(record.location);
        visit(record, cursor[std::uint64_t{record.key} >> low_bits]++);
      }
    });
  };
  for_each_record([](const Record<Dim>& /*record*/, std::size_t /*place*/) {});
  std::vector<std::size_t> starts(buckets + 1);
  for (std::size_t bucket = 0; bucket < buckets; ++bucket) {
    std::size_t next = starts[bucket];
    for (auto& cursor : cursors) next += std::exchange(cursor[bucket], next);
    starts[bucket + 1] = next;
  }
  for_each_record([records](const Record<Dim>& record, std::size_t place) {
    records[place] = record;
  });
  return starts;
}

// By key. Records at one location keep their order.
template <int Dim>
void sort_bucket(Record<Dim>* first, Record<Dim>* last, int low_bits) {
  const std::size_t size = last - first;
  if (size < 200) return std::sort(first, last);
  const auto by_key = [](const auto& a, const auto& b) {
    return a.key < b.key;
  };
  if (std::is_sorted(first, last, by_key)) return;
  Array<Record<Dim>> scratch(size);
  Record<Dim>* from = first;
  Record<Dim>* to = scratch.data();
  Pace pace;
  for (int shift = 0; shift < low_bits; shift += kDigitBits) {
    const auto digit = [shift](const Record<Dim>& record) {
      return (record.key >> shift) % (1U << kDigitBits);
    };
    std::array<int, (1 << kDigitBits) + 1> cursor{};
    for (std::size_t i = 0; i < size; ++i) ++cursor[digit(from[i]) + 1];
    std::partial_sum(cursor.begin(), cursor.end(), cursor.begin());
    for (std::size_t i = 0; i < size; ++i, pace())
      to[cursor[digit(from[i])]++] = from[i];
    std::swap(from, to);
  }
  if (from != first) std::copy(from, from + size, first);
}

// Fills `records` from `source`, in the order of the curve through `box`.
template <int Dim, class Source>
void sort_along_curve(Source source, std::size_t size, const Box<Dim>& box,
                      Record<Dim>* records, const Workers& workers) {
  const int low_bits = MortonGrid<Dim>::kKeyBits - (size > kBlockSize ? 10 : 0);
  const std::vector<std::size_t> starts =
      deal(source, size, MortonGrid<Dim>(box), low_bits, records, workers);
  std::vector<std::pair<Record<Dim>*, std::size_t>> crowded;
  std::mutex mutex;
  workers.run(starts.size() - 1, 1, [&](const Block& bucket) {
    Record<Dim>* last = records + starts[bucket.end];
    sort_bucket(records + starts[bucket.begin], last, low_bits);
    for (Record<Dim>*cell = records + starts[bucket.begin], *end = cell;
         cell != last; cell = end) {
      while (end != last && end->key == cell->key) ++end;
      if (end - cell > kMostInCell) {
        const std::lock_guard<std::mutex> lock(mutex);
        crowded.emplace_back(cell, end - cell);
      } else if (end - cell > 1) {
        std::sort(cell, end);
      }
    }
  });
  workers.share(crowded.size(), [&](std::size_t i, const Workers& own) {
    const auto [cell, count] = crowded[i];
    const Box<Dim> inner = bounds_of<Dim>(cell, count);
    if (inner.low == inner.high) return;
    const Array<Record<Dim>> copies(cell, cell + count);
    sort_along_curve(copies.data(), count, inner, cell, own);
  });
}

}  // namespace

template <int Dim>
Sites<Dim> find_sites(const Coordinates& points, const Workers& workers) {
  Sites<Dim> sites;
  Box<Dim> box = bounds_of<Dim>(ScaledRows<Dim>{points, 1}, points.size);
  for (int axis = 0; axis < Dim; ++axis) {
    sites.magnitude =
        std::max({sites.magnitude, -box.low[axis], box.high[axis]});
  }
  int exponent = 0;
  std::frexp(sites.magnitude, &exponent);
  sites.scale = std::ldexp(1.0, -std::max(exponent, -1000));
  for (double& end : box.low) end *= sites.scale;
  for (double& end : box.high) end *= sites.scale;
  Array<Record<Dim>> records(points.size);
  sort_along_curve(ScaledRows<Dim>{points, sites.scale}, points.size, box,
                   records.data(), workers);

  const auto opens_site = [&](std::size_t i) {
    return i == 0 || records[i].location != records[i - 1].location;
  };
  std::vector<std::size_t> first_site(block_count(points.size, kBlockSize) + 1);
  workers.run(points.size, kBlockSize, [&](const Block& block) {
    std::size_t count = 0;
    for (std::size_t i = block.begin; i < block.end; ++i)
      count += opens_site(i);
    first_site[block.index + 1] = count;
  });
  std::partial_sum(first_site.begin(), first_site.end(), first_site.begin());
  sites.locations.resize(first_site.back());
  sites.first_point.resize(first_site.back() + 1);
  sites.first_point.back() = static_cast<int>(points.size);
  sites.rows.resize(points.size);
  workers.run(points.size, kBlockSize, [&](const Block& block) {
    std::size_t site = first_site[block.index];
    for (std::size_t i = block.begin; i < block.end; ++i) {
      sites.rows[i] = records[i].row;
      if (!opens_site(i)) continue;
      sites.locations[site] = records[i].location;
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
