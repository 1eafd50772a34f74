// Any mix of overall, class and cell tests of one table, so that one set of
// simulations serves them all.
#pragma once

#include <memory>
#include <optional>
#include <stdexcept>
#include <vector>

#include "tables/post_hoc_tests.h"

namespace nnct {

// The moments under a null for which the closed forms do not hold.
struct SimulatedMoments {
  Table means;
  Table variances;
  double diagonal_variance;
  std::optional<ShiftPilot> shifts{};
};

// What the means and covariances of a table rest on.
struct NullModel {
  GraphSums sums;
  std::vector<double> sizes;
  Texture texture{};
  std::optional<SimulatedMoments> simulated{};
};

// The paper's two departures from the exact moments.
struct Conventions {
  bool as_published = false;  // takes the row sums for the class sizes
  bool qr_adjust = false;     // takes Q and R from a Poisson pattern

  NullModel apply(NullModel model, const Table& counts) const;
};

struct TableRequest {
  Conventions conventions;
  std::vector<Method> methods;
  std::optional<Role> classes;
  std::optional<CellMethod> cells;
};

struct TableTests {
  // `counts` matters only to the conventions.
  TableTests(const NullModel& exact, const Table& counts,
             const TableRequest& request);

  // Within strata a class's statistic is its sum of s^2, which has no df.
  std::vector<ChiSquare> class_tests(const Table& counts) const;

  // Each class's sum of s^2. Unlike chi-squared, it does not favour rare ones.
  std::vector<double> class_deviances(const CellTests& cells,
                                      const Table& counts) const;

  // Whether the cells from a to b and from b to a are one test.
  bool has_mutual_cells() const {
    return model.sums.is_mutual() && request.cells != CellMethod::kIII;
  }

  // Prepared anew, whatever the request.
  CellTests dixon_cells() const;

  // These throw unless the request asked for them.
  const OverallTests& overall() const { return asked_for(overall_); }
  const CellTests& cells() const { return asked_for(cells_); }

  TableRequest request;
  NullModel model;
  DiagonalTest diagonal;

 private:
  template <class Tests>
  static const Tests& asked_for(const std::optional<Tests>& tests) {
    if (!tests) throw std::logic_error("These tests were not prepared.");
    return *tests;
  }

  std::optional<OverallTests> overall_;
  std::optional<ClassTests> classes_;
  std::optional<CellTests> cells_;
};

// A table, and the tests that fit it.
struct TestedTable {
  // For a table that brings its own moments.
  TestedTable(Table table, const NullModel& model, const TableRequest& request)
      : counts(std::move(table)),
        own_tests(std::make_shared<TableTests>(model, counts, request)),
        tests(own_tests.get()) {}
  TestedTable(Table table, const TableTests* tests)
      : counts(std::move(table)), tests(tests) {}

  Table counts;
  std::shared_ptr<const TableTests> own_tests;
  const TableTests* tests;
};

// One for each radius, from the narrowest. Other neighbours have only one.
using Layers = std::vector<TestedTable>;

// The scores of all the cells, one layer after another.
std::vector<double> cell_scores(const Layers& layers, Score score);

// The parts of the combined test, which needs Dixon's cells: the largest |Z| of
// a diagonal, the largest |s| and the sum of s^2, with s the deviance score.
// Under shifts a fourth is the largest -s, which long upper tails would hide.
std::vector<double> combined_scores(const Layers& layers);

}  // namespace nnct
