#include "tables/bank.h"

#include <numeric>
#include <tuple>

namespace nnct {
namespace {

// A row of a bank, and where one sample's tables have it.
struct BankRow {
  std::size_t row;
  std::size_t layer;
  std::size_t cell;
};

std::vector<BankRow> rows_in_sample(const WantedCells& cells,
                                    const std::vector<int>& places,
                                    std::size_t layers) {
  std::vector<int> own(cells.classes, -1);
  for (std::size_t i = 0; i < places.size(); ++i)
    own.at(places[i]) = static_cast<int>(i);
  std::vector<BankRow> rows;
  for (std::size_t row = 0; row < layers * cells.size(); ++row) {
    const int a = own.at(cells.bases[row % cells.size()]);
    const int b = own.at(cells.neighbors.at(row % cells.size()));
    if (a >= 0 && b >= 0)
      rows.push_back({row, row / cells.size(), a + places.size() * b});
  }
  return rows;
}

// Some rows of one table after another, with what their means follow.
struct BankTables {
  BankTables(const std::vector<BankRow>& rows, std::size_t tables)
      : rows(rows),
        tables(tables),
        counts(rows.size() * tables),
        scales(counts.size(), 1) {}

  void keep(std::size_t table, const BankDraw& draw) {
    for (std::size_t i = 0; i < rows.size(); ++i) {
      const auto [row, layer, cell] = rows[i];
      counts[i * tables + table] = draw.counts[layer].cells[cell];
      if (!draw.overlaps.empty())
        scales[i * tables + table] = draw.overlaps[layer].cells[cell];
    }
  }

  // All but the first.
  void draw(const Null<BankDraw>& null, Seed seed, const Workers& workers) {
    run_simulations({tables - 1, seed}, null.cost, workers,
                    [&](std::size_t number, Stream& stream, int thread) {
                      keep(number + 1, null.draw(stream, thread));
                    });
  }

  // The counts of a row over their scales, in the tables from `first` on.
  double rate(std::size_t i, std::size_t first) const {
    const auto total = [&](const std::vector<double>& all) {
      const double* own = &all[i * tables];
      return std::accumulate(own + first, own + tables, 0.0);
    };
    return ratio_or_zero(total(counts), total(scales));
  }

  const std::vector<BankRow>& rows;
  std::size_t tables;
  std::vector<double> counts;
  std::vector<double> scales;
};

// Each column's total of the `counts`, shared in proportion to the `bases`.
Table spread_down(const Table& counts, Table bases) {
  for (int b = 0; b < bases.classes; ++b) {
    double count = 0;
    double size = 0;
    for (int a = 0; a < bases.classes; ++a) {
      count += counts(a, b);
      size += bases(a, b);
    }
    for (int a = 0; a < bases.classes; ++a)
      bases(a, b) *= ratio_or_zero(count, size);
  }
  return bases;
}

}  // namespace

BankSample contact_sample(const std::vector<Contact>& cells,
                          std::vector<int> places) {
  const auto q = static_cast<int>(places.size());
  const auto tables_of = [&cells, q](const auto& value_of) {
    Tables tables(cells.size() / q / q, Table(q));
    for (std::size_t i = 0; i < cells.size(); ++i) {
      tables[i / q / q](static_cast<int>(i / q % q), static_cast<int>(i % q)) =
          value_of(cells[i]);
    }
    return tables;
  };
  const auto whole = [&](Tiled<double> Contact::*part) {
    return tables_of([=](const Contact& cell) { return (cell.*part).back(); });
  };
  BankSample sample{std::move(places),
                    {},
                    {whole(&Contact::observed), {}},
                    whole(&Contact::bases)};
  const Tables means = whole(&Contact::expected);
  const Tables variances =
      tables_of([](const Contact& cell) { return cell.chances.variance(); });
  for (std::size_t i = 0; i < means.size(); ++i) {
    sample.layers.push_back({sample.own.counts[i], means[i], variances[i]});
    sample.labelled.push_back(spread_down(means[i], sample.bases[i]));
  }
  // The cells draw in the order of their own figures, and not of their places.
  std::vector<std::tuple<double, double, double, std::size_t>> order;
  order.reserve(cells.size());
  for (const Contact& cell : cells) {
    order.emplace_back(cell.bases.back(), cell.observed.back(),
                       static_cast<float>(cell.expected.back()), order.size());
  }
  paced_sort(order.begin(), order.end());
  sample.null = {32 * cells.size(),
                 [&cells, tables_of, order](Stream& stream, int /*thread*/) {
                   std::vector<double> counts(cells.size());
                   for (const auto& own : order)
                     counts[std::get<3>(own)] =
                         cells[std::get<3>(own)].chances.draw(stream);
                   return BankDraw{tables_of([&](const Contact& cell) {
                                     return counts[&cell - cells.data()];
                                   }),
                                   {}};
                 }};
  return sample;
}

Bank::Bank(const WantedCells& cells, std::size_t layers, std::size_t draws)
    : observed(cells.size() * layers),
      expected(observed),
      variances(observed),
      bases(observed),
      labelled(observed),
      uncut(observed),
      means(observed),
      values(observed.size() * (draws + 1)),
      cells_(cells),
      tables_(draws + 1),
      fitted_(values) {}

void Bank::add(const BankSample& sample, Seed seed, const Workers& workers) {
  const std::vector<BankRow> rows =
      rows_in_sample(cells_, sample.places, sample.layers.size());
  BankTables drawn(rows, tables_);
  drawn.keep(0, sample.own);
  drawn.draw(sample.null, seed, workers);
  BankTables recut(rows, sample.recut.draw ? tables_ : 1);
  recut.draw(sample.recut, ~seed, workers);
  Pace pace;
  for (std::size_t i = 0; i < rows.size(); ++i, pace(tables_)) {
    const auto [row, layer, cell] = rows[i];
    const double* scales = &drawn.scales[i * tables_];
    const double rate = drawn.rate(i, 0);
    for (std::size_t table = 0; table < tables_; ++table) {
      values[table * observed.size() + row] +=
          drawn.counts[i * tables_ + table];
      fitted_[table * observed.size() + row] += rate * scales[table];
    }
    const CellCounts& exact = sample.layers[layer];
    const double once = scales[0] * drawn.rate(i, 1);
    const double twice = recut.tables > 1 ? scales[0] * recut.rate(i, 1) : once;
    observed[row] += exact.observed.cells[cell];
    expected[row] += sample.is_shifted ? once : exact.expected.cells[cell];
    variances[row] += exact.variances.cells[cell];
    if (!sample.bases.empty()) bases[row] += sample.bases[layer].cells[cell];
    labelled[row] += sample.labelled[layer].cells[cell];
    uncut[row] += once - sample.cuts * (twice - once);
  }
}

void Bank::finish() {
  Pace pace;
  for (std::size_t i = 0; i < values.size(); ++i, pace()) {
    means[i % means.size()] += fitted_[i] / static_cast<double>(tables_);
    values[i] = ratio_or_zero(values[i], fitted_[i]);
  }
}

}  // namespace nnct
