#include "bridge/objects.h"

#include <cstring>

#include "runtime/errors.h"

namespace nnct {
namespace {

// R writes out a vector such as 1:n only when its memory is asked for.
template <class T>
Range<T> view_of(SEXP values, SEXPTYPE type) {
  if (Rf_isNull(values)) return {nullptr, nullptr};
  const auto own = static_cast<SEXPTYPE>(TYPEOF(values));
  require_intact(own == LGLSXP || own == INTSXP || own == REALSXP);
  if (own != type || ALTREP(values)) {
    values = in_r([=] {
      SEXP plain = PROTECT(Rf_coerceVector(values, type));
      DATAPTR_RO(plain);
      UNPROTECT(1);
      return plain;
    });
  }
  const auto* first = static_cast<const T*>(DATAPTR_RO(values));
  return {first, first + Rf_xlength(values)};
}

}  // namespace

void require_intact(bool condition) {
  if (!condition) {
    throw InputError(
        "This object has been altered, and its parts no longer fit together. "
        "Build it again from the data.");
  }
}

Range<double> reals(SEXP values) { return view_of<double>(values, REALSXP); }
Range<int> integers(SEXP values) { return view_of<int>(values, INTSXP); }

std::vector<SEXP> elements(SEXP list) {
  require_intact(Rf_isNull(list) || TYPEOF(list) == VECSXP);
  std::vector<SEXP> parts(Rf_xlength(list));
  R_xlen_t next = 0;
  for (SEXP& part : parts) part = VECTOR_ELT(list, next++);
  return parts;
}

std::vector<std::string> strings(SEXP values) {
  require_intact(Rf_isNull(values) || TYPEOF(values) == STRSXP);
  std::vector<std::string> texts(Rf_xlength(values));
  R_xlen_t next = 0;
  for (std::string& text : texts)
    text = CHAR(in_r([&] { return STRING_ELT(values, next++); }));
  return texts;
}

std::vector<std::string> names_of(SEXP list) {
  return strings(Rf_getAttrib(list, R_NamesSymbol));
}

SEXP field(SEXP list, const char* name) {
  require_intact(Rf_isNull(list) || TYPEOF(list) == VECSXP);
  SEXP names = Rf_getAttrib(list, R_NamesSymbol);
  for (R_xlen_t i = 0; i < Rf_xlength(names); ++i) {
    if (std::strcmp(CHAR(STRING_ELT(names, i)), name) == 0)
      return VECTOR_ELT(list, i);
  }
  return R_NilValue;
}

SEXP new_vector(SEXPTYPE type, std::size_t size) {
  return in_r(
      [=] { return Rf_allocVector(type, static_cast<R_xlen_t>(size)); });
}

SEXP new_matrix(std::size_t rows, std::size_t columns) {
  return in_r([=] {
    return Rf_allocMatrix(REALSXP, static_cast<int>(rows),
                          static_cast<int>(columns));
  });
}

SEXP with_names(SEXP vector, const std::vector<std::string>& names) {
  SEXP texts = new_vector(STRSXP, names.size());
  in_r([&] {
    for (R_xlen_t i = 0; i < Rf_xlength(texts); ++i)
      SET_STRING_ELT(texts, i, Rf_mkChar(names[i].c_str()));
    Rf_setAttrib(vector, R_NamesSymbol, texts);
    return R_NilValue;
  });
  return vector;
}

SEXP to_r(const std::string& text) {
  return in_r([&] { return Rf_mkString(text.c_str()); });
}

SEXP to_r(const std::vector<SEXP>& parts) {
  SEXP list = new_vector(VECSXP, parts.size());
  R_xlen_t next = 0;
  for (SEXP part : parts) SET_VECTOR_ELT(list, next++, part);
  return list;
}

SEXP call_r(SEXP function, SEXP argument) {
  SEXP call = in_r([=] { return Rf_lang2(function, argument); });
  return in_r([=] { return Rf_eval(call, R_BaseEnv); });
}

}  // namespace nnct
