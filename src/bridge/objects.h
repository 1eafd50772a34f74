// Reading and making R's vectors and lists. R checks what users give. What is
// checked in this folder is what would otherwise crash.
#pragma once

#include <algorithm>
#include <limits>
#include <optional>
#include <string>
#include <type_traits>
#include <vector>

#include "bridge/call.h"
#include "runtime/array.h"

namespace nnct {

void require_intact(bool condition);

// Views of any numbers or logicals, which last as long as the Call.
Range<double> reals(SEXP values);
Range<int> integers(SEXP values);

std::vector<SEXP> elements(SEXP list);
std::vector<std::string> strings(SEXP values);
std::vector<std::string> names_of(SEXP list);

// The element of a list with that name, or NULL.
SEXP field(SEXP list, const char* name);

template <class T>
T to_number(double value) {
  require_intact(!std::is_integral_v<T> ||
                 (value >= std::numeric_limits<T>::lowest() &&
                  value <= std::numeric_limits<int>::max()));
  return static_cast<T>(value);
}

// A number, a string, or a std::vector of those or of further vectors.
template <class T>
T from_r(SEXP object) {
  if constexpr (std::is_arithmetic_v<T> || std::is_same_v<T, std::string>) {
    const auto values = from_r<std::vector<T>>(object);
    require_intact(values.size() == 1);
    return values[0];
  } else if constexpr (std::is_same_v<T, std::vector<std::string>>) {
    return strings(object);
  } else {
    using Item = typename T::value_type;
    T values;
    if constexpr (std::is_arithmetic_v<Item>) {
      for (const double value : reals(object))
        values.push_back(to_number<Item>(value));
    } else {
      for (SEXP part : elements(object)) values.push_back(from_r<Item>(part));
    }
    return values;
  }
}

template <class T>
T read(SEXP list, const char* name) {
  return from_r<T>(field(list, name));
}

template <class T>
std::optional<T> read_optional(SEXP list, const char* name) {
  if (Rf_isNull(field(list, name))) return std::nullopt;
  return read<T>(list, name);
}

// Their values are unset.
SEXP new_vector(SEXPTYPE type, std::size_t size);
SEXP new_matrix(std::size_t rows, std::size_t columns);

SEXP with_names(SEXP vector, const std::vector<std::string>& names);

inline SEXP to_r(SEXP object) { return object; }
SEXP to_r(const std::string& text);
SEXP to_r(const std::vector<SEXP>& parts);

template <class T, class Allocator>
SEXP to_r(const std::vector<T, Allocator>& values) {
  if constexpr (std::is_floating_point_v<T>) {
    SEXP vector = new_vector(REALSXP, values.size());
    std::copy(values.begin(), values.end(), REAL(vector));
    return vector;
  } else {
    SEXP vector =
        new_vector(std::is_same_v<T, bool> ? LGLSXP : INTSXP, values.size());
    std::copy(values.begin(), values.end(), INTEGER(vector));
    return vector;
  }
}

template <class T, class = std::enable_if_t<std::is_arithmetic_v<T>>>
SEXP to_r(T value) {
  return to_r(std::vector<T>{value});
}

// Builds a list element by element.
class Fields {
 public:
  template <class T>
  Fields& add(const char* name, const T& value) {
    values_.push_back(to_r(value));
    names_.emplace_back(name);
    return *this;
  }
  SEXP list() const { return with_names(to_r(values_), names_); }

 private:
  std::vector<SEXP> values_;
  std::vector<std::string> names_;
};

// What an R function gives for one argument.
SEXP call_r(SEXP function, SEXP argument);

}  // namespace nnct
