#include "groups/quotients.h"

#include <algorithm>
#include <cmath>

namespace nnct {
namespace {

using Margin = Eigen::ArrayXd;
using Square = Eigen::Map<Eigen::ArrayXXd>;  // the cells of one table

// Scaling ends when no factor is further from 1. A table with empty cells may
// only creep towards its margins, so the rounds are bounded too.
constexpr double kSettled = 1e-9;
constexpr int kMostRounds = 200;

// Where margins are out of reach, scaling drives some cells to nothing.
constexpr double kVanished = 1e-100;

Margin ratios(const Margin& wanted, const Margin& held) {
  return (held > 0).select(wanted / held, 0);
}

bool is_settled(const Margin& factors) {
  return (factors == 0 || (factors - 1).abs() < kSettled).all();
}

struct Margins {
  Margins(Margin cells, Eigen::Index classes) {
    const Square table(cells.data(), classes, classes);
    rows = table.rowwise().sum();
    columns = table.colwise().sum();
  }

  // Scales the rows and then the columns. True if they fitted already.
  bool impose(double* cells) const {
    Square table(cells, rows.size(), rows.size());
    const Margin by_row = ratios(rows, table.rowwise().sum());
    table.colwise() *= by_row;
    const Margin by_column = ratios(columns, table.colwise().sum());
    table.rowwise() *= by_column.transpose();
    return is_settled(by_row) && is_settled(by_column);
  }

  Margin rows;
  Margin columns;
};

// Scales a table to these shares of the classes that it has. That keeps every
// odds ratio (Mosteller 1968).
Margin at_shares(Margin cells, const Margin& shares) {
  Margins wanted(cells, shares.size());
  for (Margin* margin : {&wanted.rows, &wanted.columns}) {
    *margin = (*margin > 0).select(shares, 0);
    if (margin->sum() > 0) *margin /= margin->sum();
  }
  for (int round = 0; round < kMostRounds; ++round) {
    if (wanted.impose(cells.data())) break;
    checkpoint();
  }
  return cells;
}

// What each unit would show if it mixed like the others: its expected table,
// scaled by a factor for each of its rows and columns and a common one for each
// cell. Iterative proportional fitting finds them, and ignores the groups.
struct CommonPattern {
  explicit CommonPattern(const UnitTables& tables)
      : fitted(tables.expected), factors(Margin::Ones(fitted.rows())) {
    std::vector<Margins> margins;
    for (Eigen::Index unit = 0; unit < fitted.cols(); ++unit) {
      margins.emplace_back(tables.observed.col(unit), tables.classes);
    }
    const Margin totals = tables.observed.rowwise().sum();
    for (int round = 0; round < kMostRounds; ++round) {
      Margin held = Margin::Zero(fitted.rows());
      for (Eigen::Index unit = 0; unit < fitted.cols(); ++unit) {
        margins[unit].impose(&fitted(0, unit));
        held += fitted.col(unit);
        checkpoint();
      }
      const Margin by_cell = ratios(totals, held);
      fitted.colwise() *= by_cell;
      factors *= by_cell;
      if (is_settled(by_cell)) break;
    }
  }

  ByUnit fitted;
  Margin factors;
};

// The margins of an expected table are in proportion to the class sizes.
Margin mean_shares(const UnitTables& tables) {
  Margin shares = Margin::Zero(tables.classes);
  for (Eigen::Index unit = 0; unit < tables.expected.cols(); ++unit) {
    const Margins own(tables.expected.col(unit), tables.classes);
    if (own.rows.sum() > 0) shares += (own.rows + own.columns) / own.rows.sum();
  }
  return shares / shares.sum();
}

}  // namespace

Quotients plain_quotients(const UnitTables& tables) {
  const auto has_say = tables.variances > 0 && tables.expected > 0;
  return {has_say.select(tables.observed / tables.expected, 0),
          has_say.select(tables.variances / tables.expected.square(), 0),
          Margin::Ones(tables.observed.rows())};
}

Quotients contact_ratios(const UnitTables& tables, const ByUnit& bases) {
  const Eigen::Index q = tables.classes;
  const ByUnit none = ByUnit::Zero(bases.rows(), bases.cols());
  Quotients result{none, none, Margin::Ones(bases.rows())};
  for (Eigen::Index unit = 0; unit < bases.cols(); ++unit, checkpoint()) {
    Margin pools = Margin::Zero(q);
    for (Eigen::Index cell = 0; cell < q * q; ++cell)
      pools[cell % q] += bases(cell, unit);
    for (Eigen::Index cell = 0; cell < q * q; ++cell) {
      const double n = bases(cell, unit);
      const double m = pools[cell % q] - n;
      if (!(tables.variances(cell, unit) > 0 && m > 0)) continue;
      const double count = tables.observed(cell, unit);
      const double mean = tables.expected(cell, unit);
      // Neither share may be 0 or 1.
      const double others =
          std::clamp(mean / n - (count - mean) / m, 0.5 / m, 1 - 0.5 / m);
      const double usual = std::log1p(-others);
      result.values(cell, unit) =
          std::log1p(-(count + others) / (n + 1)) / usual;
      result.variances(cell, unit) =
          tables.variances(cell, unit) *
          std::pow((1 / m + 1 / n) / ((1 - others) * usual), 2);
    }
  }
  return result;
}

Quotients standardised_quotients(const UnitTables& tables,
                                 const Workers& workers) {
  const int q = tables.classes;
  const Margin shares = mean_shares(tables);
  const CommonPattern common(tables);
  Margin random(q * q);
  Square(random.data(), q, q) =
      product(shares.matrix(), transposed(shares.matrix()));
  Quotients result{common.fitted, common.fitted,
                   ratios(at_shares(random * common.factors, shares), random)};
  workers.run(common.fitted.cols(), 1, [&](const Block& block) {
    const auto unit = static_cast<Eigen::Index>(block.index);
    const Margin fitted = common.fitted.col(unit);
    const Margin usual = at_shares(fitted, shares);
    // One more count on both sides keeps an empty cell from ruling the scaling.
    const Margin own = at_shares(
        fitted * (tables.observed.col(unit) + 1) / (fitted + 1), shares);
    const Margin dispersion =
        ratios(tables.variances.col(unit), tables.expected.col(unit));
    const auto has_say = dispersion > 0 && usual > kVanished;
    result.values.col(unit) = has_say.select(own / usual, 0);
    result.variances.col(unit) = has_say.select(dispersion / fitted, 0);
  });
  return result;
}

}  // namespace nnct
