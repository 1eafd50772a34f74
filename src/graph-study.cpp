// Bindings for R/graph-study.R and R/table-visits.R.
#include <cstdint>
#include <cstring>
#include <functional>

#include "bridge/points.h"

using namespace nnct;

namespace {

// Gives the list of parts, and a `job` that fills them without calling R.
// `value(i)` is the i-th to hand out, and `data(vector)` where it may go.
template <class Data, class Value>
SEXP plan_split(Range<int> codes, const std::vector<std::size_t>& sizes,
                SEXPTYPE type, Data data, Value value,
                std::function<void()>& job) {
  std::vector<SEXP> parts;
  std::vector<decltype(data(SEXP()))> next;
  next.reserve(sizes.size());
  for (const std::size_t size : sizes)
    next.push_back(data(parts.emplace_back(new_vector(type, size))));
  job = [=]() mutable {
    for (std::size_t i = 0; i < codes.size(); ++i)
      *next[codes.first[i] - 1]++ = value(i);
  };
  return to_r(parts);
}

}  // namespace

// As split() of each of the `columns`, which hold numbers or codes, but
// quicker. For NULL it splits the places.
// [[Rcpp::export(rng = false)]]
SEXP cpp_split(SEXP columns, SEXP groups, int count, SEXP control) {
  const Engine engine(control);
  const Range<int> codes = integers(groups);
  std::vector<std::size_t> sizes(count);
  for (const int code : codes) {
    require_intact(code >= 1 && code <= count);
    ++sizes[code - 1];
  }
  std::vector<SEXP> lists;
  std::vector<std::function<void()>> jobs;
  for (SEXP values : elements(columns)) {
    require_intact(Rf_isNull(values) ||
                   Rf_xlength(values) == Rf_xlength(groups));
    if (TYPEOF(values) == REALSXP) {
      lists.push_back(plan_split(
          codes, sizes, REALSXP, REAL,
          [own = reals(values).first](std::size_t i) { return own[i]; },
          jobs.emplace_back()));
    } else {
      lists.push_back(plan_split(
          codes, sizes, INTSXP, INTEGER,
          [own = integers(values).first](std::size_t i) {
            return own ? own[i] : static_cast<int>(i + 1);
          },
          jobs.emplace_back()));
    }
  }
  engine.workers().run(jobs.size(), 1,
                       [&](const Block& block) { jobs[block.index](); });
  return to_r(lists);
}

// The places of all the `values` that are among the `probes`, and of a few
// more.
// [[Rcpp::export(rng = false)]]
SEXP cpp_maybe_among(SEXP values, SEXP probes) {
  const Call call;
  constexpr int kBits = 21;
  const auto slot = [](double value) {
    value += 0.0;  // makes one of the two zeros
    std::uint64_t bits = 0;
    std::memcpy(&bits, &value, sizeof bits);
    return bits * 0x9E3779B97F4A7C15 >> (64 - kBits);
  };
  std::vector<bool> is_marked(std::size_t{1} << kBits);
  for (const double probe : reals(probes)) is_marked[slot(probe)] = true;
  std::vector<int> places;
  int place = 0;
  for (const double value : reals(values)) {
    ++place;
    if (is_marked[slot(value)]) places.push_back(place);
  }
  return to_r(places);
}
