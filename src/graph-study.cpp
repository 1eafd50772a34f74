// Bindings for R/graph-study.R and R/table-visits.R.
#include <cstdint>
#include <cstring>

#include "bridge/objects.h"

using namespace nnct;

namespace {

// `value(i)` is the i-th to hand out, and `data(vector)` where it may go.
template <class Data, class Value>
SEXP split_by(Range<int> codes, int count, SEXPTYPE type, Data data,
              Value value) {
  std::vector<std::size_t> sizes(count);
  for (const int code : codes) {
    require_intact(code >= 1 && code <= count);
    ++sizes[code - 1];
  }
  std::vector<SEXP> parts;
  std::vector<decltype(data(SEXP()))> next;
  next.reserve(count);
  for (const std::size_t size : sizes)
    next.push_back(data(parts.emplace_back(new_vector(type, size))));
  for (std::size_t i = 0; i < codes.size(); ++i)
    *next[codes.first[i] - 1]++ = value(i);
  return to_r(parts);
}

}  // namespace

// As split() of numbers or codes, but quicker. Without `values` it splits their
// places.
// [[Rcpp::export(rng = false)]]
SEXP cpp_split(SEXP values, SEXP groups, int count) {
  const Call call;
  const Range<int> codes = integers(groups);
  require_intact(Rf_isNull(values) || Rf_xlength(values) == Rf_xlength(groups));
  if (TYPEOF(values) == REALSXP) {
    return split_by(
        codes, count, REALSXP, REAL,
        [own = reals(values).first](std::size_t i) { return own[i]; });
  }
  return split_by(codes, count, INTSXP, INTEGER,
                  [own = integers(values).first](std::size_t i) {
                    return own ? own[i] : static_cast<int>(i + 1);
                  });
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
