// The terms by which covariates may tell the classes apart:
// vignette("methods"), "Covariates".
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "geometry/points.h"
#include "runtime/array.h"
#include "runtime/workers.h"

namespace nnct {

// Its values are by row. Those of a factor are codes.
struct Covariate {
  const double* values;
  bool is_factor;
};

// Labelled rows with their covariates. Codes are by row, and start at 1.
struct Described {
  std::vector<Covariate> covariates;
  Coordinates points;
  const int* class_codes;
  const int* stratum_codes;  // or null

  int stratum(int row) const { return stratum_codes ? stratum_codes[row] : 1; }
};

// The terms of some rows. Their order, the order of the covariates and the
// direction in which a number runs do not change a bit of them.
class Terms {
 public:
  Terms(const Described& table, const std::vector<int>& rows,
        const Workers& workers);

  // By stratum. Terms are asked for by a row's place in this list.
  const std::vector<int>& rows() const { return rows_; }

  // Where the straight terms, the squares, the waves, the products and the
  // surface end.
  const std::array<int, 5>& ends() const { return ends_; }
  int count() const { return ends_.back(); }

  void write(std::size_t place, double* terms) const;

 private:
  struct Angle {
    double normal;  // the normal quantile of the rank's share u
    double cosine;  // of pi u
  };

  struct Column {
    // A factor's level from 0, or twice the number of values below a number.
    // Those that are equal to it count half.
    std::vector<int> ranks;
    std::vector<Angle> angles;  // of a number's ranks
    bool is_factor = false;
    std::vector<double> means;  // of its straight terms
    int curves = 0;             // its square and its waves
    std::uint64_t key = 0;      // which places it among the others
  };

  Column read(const Covariate& covariate, const int* class_codes) const;
  void order_rows(const Described& table, const Workers& workers);
  void choose_surface(const int* class_codes, const Workers& workers);
  Angle angle_at(int rank) const;

  std::vector<int> rows_;
  std::vector<Angle> angles_;  // of the ranks up to the middle one
  std::vector<Column> columns_;
  std::vector<int> surface_;  // its two columns, if there are two numbers
  std::array<int, 5> ends_{};
};

}  // namespace nnct
