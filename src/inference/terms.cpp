#include "inference/terms.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <tuple>
#include <utility>

#include "geometry/points.h"
#include "inference/shapes.h"
#include "runtime/bucket_sort.h"

namespace nnct {
namespace {

constexpr int kMostCurves = 9;

// Spreads the bits of a number, so that unlike sets have unlike sums.
std::uint64_t spread_bits(std::uint64_t bits) {
  for (int round = 0; round < 3; ++round)
    bits = ((bits ^ bits >> 31) + 1) * 0x9E3779B97F4A7C15;
  return bits;
}

// cos(k pi u) for k from 1 to 3, from the first.
std::array<double, 3> first_waves(double cosine) {
  const double second = 2 * cosine * cosine - 1;
  return {cosine, second, 2 * cosine * second - cosine};
}

}  // namespace

Terms::Terms(const Described& table, const std::vector<int>& rows,
             const Workers& workers)
    : rows_(rows), angles_(rows.size() + 1), columns_(table.covariates.size()) {
  workers.run(rows.size(), 8192, [&](const Block& block) {
    for (std::size_t rank = block.begin + 1; rank <= block.end; ++rank) {
      const double u =
          0.5 * static_cast<double>(rank) / static_cast<double>(rows.size());
      angles_[rank] = {-normal_quantile(u), std::cos(kPi * u)};
    }
  });
  workers.run(columns_.size(), 1, [&](const Block& block) {
    columns_[block.index] =
        read(table.covariates[block.index], table.class_codes);
  });
  columns_.erase(
      std::remove_if(columns_.begin(), columns_.end(),
                     [](const Column& own) { return own.means.empty(); }),
      columns_.end());
  std::sort(columns_.begin(), columns_.end(),
            [](const Column& a, const Column& b) { return a.key < b.key; });
  order_rows(table, workers);
  choose_surface(table.class_codes, workers);

  std::array<int, 5> counts{};
  counts[4] = surface_.empty() ? 0 : 8;
  for (const Column& column : columns_) {
    const auto straight = static_cast<int>(column.means.size());
    counts[3] += counts[0] * straight;
    counts[0] += straight;
    counts[1] += column.curves > 0;
    counts[2] += std::max(0, column.curves - 1);
  }
  std::partial_sum(counts.begin(), counts.end(), ends_.begin());
}

// A covariate that does not vary gets no terms.
Terms::Column Terms::read(const Covariate& covariate,
                          const int* class_codes) const {
  const auto n = static_cast<int>(rows_.size());
  std::vector<Numbered> sorted(n);
  Pace pace;
  for (int i = 0; i < n; ++i, pace())
    sorted[i] = {covariate.values[rows_[i]], i};
  bucket_sort(sorted);
  std::vector<int> starts;
  for (int i = 0; i < n; ++i, pace()) {
    if (i == 0 || sorted[i].first > sorted[i - 1].first) starts.push_back(i);
  }
  const auto levels = static_cast<int>(starts.size());
  starts.push_back(n);
  Column column;
  if (levels < 2) return column;

  // Two labels are a number of two values.
  column.is_factor = covariate.is_factor && levels > 2;
  column.curves = column.is_factor ? 0 : std::min(kMostCurves, levels - 2);
  column.means.resize(column.is_factor ? levels : 1);
  column.ranks.resize(n);
  for (int level = 0; level < levels; ++level) {
    const int first = starts[level];
    const int last = starts[level + 1];
    const int rank = column.is_factor ? level : first + last;
    for (int i = first; i < last; ++i, pace())
      column.ranks[sorted[i].second] = rank;
    if (column.is_factor) column.means[level] = 1.0 * (last - first) / n;
  }

  // The ranks that each class has say which way a number runs.
  std::vector<std::array<std::uint64_t, 2>> by_class;
  for (int i = 0; i < n; ++i, pace()) {
    const std::size_t code = class_codes[rows_[i]];
    if (code >= by_class.size()) by_class.resize(code + 1);
    by_class[code][0] += spread_bits(column.ranks[i]);
    by_class[code][1] += spread_bits(2 * n - column.ranks[i]);
  }
  std::uint64_t reversed = 0;
  for (const auto& [up, down] : by_class) {
    if (up == 0) continue;
    column.key += spread_bits(up);
    reversed += spread_bits(down);
  }
  if (column.is_factor) return column;
  const bool is_reversed = reversed < column.key;
  if (is_reversed) {
    column.key = reversed;
    for (int& rank : column.ranks) rank = 2 * n - rank;
    for (int& start : starts) start = n - start;
    std::reverse(starts.begin(), starts.end());
  }
  for (int level = 0; level < levels; ++level, pace()) {
    column.means[0] += angle_at(starts[level] + starts[level + 1]).normal *
                       (starts[level + 1] - starts[level]) / n;
  }
  return column;
}

// Rows that tie in this order have the same terms.
void Terms::order_rows(const Described& table, const Workers& workers) {
  struct Keyed {
    std::uint64_t key;
    int stratum;
    int place;
  };
  std::vector<Keyed> keyed(rows_.size());
  Pace pace;
  for (std::size_t i = 0; i < keyed.size(); ++i, pace()) {
    keyed[i] = {0, table.stratum(rows_[i]), static_cast<int>(i)};
    for (const Column& column : columns_)
      keyed[i].key = spread_bits(keyed[i].key + column.ranks[i]);
  }
  paced_sort(keyed.begin(), keyed.end(), [](const Keyed& a, const Keyed& b) {
    return std::tie(a.stratum, a.key) < std::tie(b.stratum, b.key);
  });
  const auto arrange = [&](std::vector<int>& values) {
    std::vector<int> arranged(values.size());
    Pace own;
    for (std::size_t i = 0; i < keyed.size(); ++i, own())
      arranged[i] = values[keyed[i].place];
    values = std::move(arranged);
  };
  arrange(rows_);
  workers.run(columns_.size(), 1, [&](const Block& block) {
    Column& column = columns_[block.index];
    arrange(column.ranks);
    if (column.is_factor) return;
    column.angles.reserve(column.ranks.size());
    Pace own;
    for (const int rank : column.ranks) {
      column.angles.push_back(angle_at(rank));
      own();
    }
  });
}

// The two numbers whose first waves tell the classes apart best.
void Terms::choose_surface(const int* class_codes, const Workers& workers) {
  for (int j = 0; j < static_cast<int>(columns_.size()); ++j) {
    if (columns_[j].curves > 0) surface_.push_back(j);
  }
  if (surface_.size() < 2) surface_.clear();
  if (surface_.size() <= 2) return;
  const auto n = static_cast<double>(rows_.size());
  std::vector<double> strengths(columns_.size());
  workers.run(surface_.size(), 1, [&](const Block& block) {
    const int column = surface_[block.index];
    std::vector<std::array<double, 4>>
        by_class;  // the waves' sums, and a count
    std::array<double, 3> sums{};
    std::array<double, 3> squares{};
    Pace pace;
    for (std::size_t i = 0; i < rows_.size(); ++i, pace()) {
      const std::size_t code = class_codes[rows_[i]];
      if (code >= by_class.size()) by_class.resize(code + 1);
      const auto waves = first_waves(columns_[column].angles[i].cosine);
      for (int k = 0; k < 3; ++k) {
        by_class[code][k] += waves[k];
        sums[k] += waves[k];
        squares[k] += waves[k] * waves[k];
      }
      ++by_class[code][3];
    }
    for (int k = 0; k < 3; ++k) {
      const double spread = squares[k] - sums[k] * sums[k] / n;
      for (const std::array<double, 4>& own : by_class) {
        if (own[3] == 0 || spread <= 1e-9 * n) continue;
        const double excess = own[k] - own[3] * sums[k] / n;
        strengths[column] += excess * excess / own[3] / spread;
      }
    }
  });
  // The first of those that tie but for rounding.
  for (auto next = surface_.begin(); next < surface_.begin() + 2; ++next) {
    auto best = next;
    for (auto other = next; other < surface_.end(); ++other) {
      if (strengths[*other] > strengths[*best] * (1 + 1e-9)) best = other;
    }
    std::rotate(next, best, best + 1);
  }
  surface_.resize(2);
}

Terms::Angle Terms::angle_at(int rank) const {
  const auto middle = static_cast<int>(rows_.size());
  if (rank == middle) return {0, 0};
  if (rank < middle) return angles_[rank];
  const Angle& mirror = angles_[2 * middle - rank];
  return {-mirror.normal, -mirror.cosine};
}

void Terms::write(std::size_t place, double* terms) const {
  double* straight = terms;
  double* square = terms + ends_[0];
  double* wave = terms + ends_[1];
  double* product = terms + ends_[2];
  for (const Column& column : columns_) {
    const double* first = straight;
    if (column.is_factor) {
      const int rank = column.ranks[place];
      for (std::size_t level = 0; level < column.means.size(); ++level)
        *straight++ = (static_cast<int>(level) == rank) - column.means[level];
    } else {
      const auto [normal, cosine] = column.angles[place];
      *straight++ = normal - column.means[0];
      if (column.curves > 0) *square++ = normal * normal;
      // cos(k pi u) from k = 3, each from the two before it.
      double earlier = cosine;
      double last = 2 * cosine * cosine - 1;
      for (int k = 1; k < column.curves; ++k) {
        earlier = std::exchange(last, 2 * cosine * last - earlier);
        *wave++ = last;
      }
    }
    for (const double* own = first; own < straight; ++own) {
      for (const double* other = terms; other < first; ++other)
        *product++ = *own * *other;
    }
  }
  if (surface_.empty()) return;
  const auto across = first_waves(columns_[surface_[0]].angles[place].cosine);
  const auto along = first_waves(columns_[surface_[1]].angles[place].cosine);
  // The product of the first two is all but that of the straight terms.
  for (int k = 1; k < 9; ++k) *product++ = across[k % 3] * along[k / 3];
}

}  // namespace nnct
