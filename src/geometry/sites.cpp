#include "geometry/sites.h"

#include <algorithm>
#include <cmath>
#include <mutex>
#include <numeric>
#include <sstream>
#include <tuple>
#include <utility>
#include <vector>

namespace nnct {

// The lambdas of find_sites() capture it, so it cannot be private to this file.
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

namespace {

constexpr std::size_t kBlockSize = 65536;
constexpr int kDigitBits = 11;

// The rows as records, scaled and without keys.
template <int Dim>
struct ScaledRows {
  Record<Dim> operator[](std::size_t row) const {
    Record<Dim> record{{}, 0, static_cast<int>(row)};
#pragma GCC unroll 3
    for (int axis = 0; axis < Dim; ++axis)
      record.location[axis] = points.axes[axis][row] * scale;
    return record;
  }

  Coordinates points;
  double scale;
};

template <int Dim>
Box<Dim> bounds_of(const Record<Dim>* records, std::size_t size) {
  Box<Dim> box;
  for (std::size_t i = 0; i < size; ++i) box.add(records[i].location);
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
  Array<std::uint32_t> keys(size);
  const auto bucket_of = [keys = keys.data(), low_bits](std::size_t i) {
    return std::uint64_t{keys[i]} >> low_bits;
  };
  workers.run(size, kBlockSize, [&](const Block& block) {
    for (std::size_t i = block.begin; i < block.end; ++i)
      keys[i] = grid.key(source[i].location);
    std::size_t* cursor = cursors[block.index].data();
    for (std::size_t i = block.begin; i < block.end; ++i)
      ++cursor[bucket_of(i)];
  });
  std::vector<std::size_t> starts(buckets + 1);
  for (std::size_t bucket = 0; bucket < buckets; ++bucket) {
    std::size_t next = starts[bucket];
    for (auto& cursor : cursors) next += std::exchange(cursor[bucket], next);
    starts[bucket + 1] = next;
  }
  workers.run(size, kBlockSize, [&](const Block& block) {
    std::size_t* cursor = cursors[block.index].data();
    for (std::size_t i = block.begin; i < block.end; ++i) {
      const Record<Dim> record = source[i];
      records[cursor[bucket_of(i)]++] = {record.location, keys[i], record.row};
    }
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

// Moves the records of one cell to one location, if their `box` is that small.
template <int Dim>
bool pile_up(Record<Dim>* first, Record<Dim>* last, const Box<Dim>& box,
             double pile_size) {
  if (box.low == box.high) return true;
  if (!box.is_within(pile_size)) return false;
  for (Record<Dim>* record = first; record != last; ++record)
    record->location = box.low;
  const auto by_row = [](const auto& a, const auto& b) {
    return a.row < b.row;
  };
  if (!std::is_sorted(first, last, by_row)) paced_sort(first, last, by_row);
  return true;
}

// Fills `records` from `source`, in the order of the curve through `box`.
template <int Dim, class Source>
void sort_along_curve(Source source, std::size_t size, const Box<Dim>& box,
                      double pile_size, Record<Dim>* records,
                      const Workers& workers) {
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
      } else if (end - cell > 1 &&
                 !pile_up(cell, end, bounds_of<Dim>(cell, end - cell),
                          pile_size)) {
        std::sort(cell, end);
      }
    }
  });
  workers.share(crowded.size(), [&](std::size_t i, const Workers& own) {
    const auto [cell, count] = crowded[i];
    const Box<Dim> inner = bounds_of<Dim>(cell, count);
    if (pile_up(cell, cell + count, inner, pile_size)) return;
    const Array<Record<Dim>> copies(cell, cell + count);
    sort_along_curve(copies.data(), count, inner, pile_size, cell, own);
  });
}

// The largest absolute coordinate but for strays, such as a code for no data.
// Those are a million times as far from 0 as most other points.
template <int Dim>
double usual_magnitude(const Coordinates& points, double largest) {
  const ScaledRows<Dim> rows{points, 1};
  for (Pace pace;;) {
    std::size_t near = 0;
    std::size_t far = 0;
    double largest_near = 0;
    for (std::size_t i = 0; i < points.size && 2 * far < points.size; ++i) {
      const double own = magnitude_of<Dim>(rows[i].location);
      if (own > 0x1p-20 * largest) {
        ++far;
      } else if (own > 0) {
        ++near;
        largest_near = std::max(largest_near, own);
      }
    }
    if (near <= far) return largest;
    largest = largest_near;
    pace(points.size);
  }
}

template <int Dim>
[[noreturn]] void refuse_stray(const Coordinates& points, double magnitude) {
  std::size_t row = 0;
  while (magnitude_of<Dim>(ScaledRows<Dim>{points, 1}[row].location) <
         magnitude)
    ++row;
  std::ostringstream message;
  message << "Point " << row + 1 << " has a coordinate of size " << magnitude
          << ", too far from the rest to compute distances. If that stands "
             "for no data, set it to NA.";
  throw InputError(message.str());
}

}  // namespace

template <int Dim>
Sites<Dim> find_sites(const Coordinates& points, const Workers& workers,
                      double tolerance) {
  Sites<Dim> sites;
  Box<Dim> box;
  for (int axis = 0; axis < Dim; ++axis) {
    std::tie(box.low[axis], box.high[axis]) =
        range_of(points.axes[axis], points.size);
  }
  const double largest =
      std::max(magnitude_of<Dim>(box.low), magnitude_of<Dim>(box.high));
  const double usual = usual_magnitude<Dim>(points, largest);
  // On one scale with that, the squares of the others' distances would vanish.
  if (usual < 0x1p-400 * largest) refuse_stray<Dim>(points, largest);
  sites.rounding = rounding_tolerance(usual);
  int exponent = 0;
  std::frexp(largest, &exponent);
  sites.scale = std::ldexp(1.0, -std::max(exponent, -1000));
  for (double& end : box.low) end *= sites.scale;
  for (double& end : box.high) end *= sites.scale;
  const double pile_size = std::min(tolerance, sites.rounding) * sites.scale;
  // A lone pile must fall in one cell too.
  if (box.is_within(pile_size)) box.high[0] += 1;
  sites.bounds = box;
  Array<Record<Dim>> records(points.size);
  sort_along_curve(ScaledRows<Dim>{points, sites.scale}, points.size, box,
                   pile_size, records.data(), workers);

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

template Sites<2> find_sites<2>(const Coordinates&, const Workers&, double);
template Sites<3> find_sites<3>(const Coordinates&, const Workers&, double);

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
