// Bindings for R/read-labels.R.
#include <cmath>
#include <cstdint>

#include "bridge/objects.h"

using namespace nnct;

namespace {

// R keeps one copy of a string, so its address tells it from others.
std::uint64_t bits_of(SEXP text) {
  return reinterpret_cast<std::uintptr_t>(text);
}
std::uint64_t bits_of(int number) { return static_cast<unsigned>(number); }

template <class Value>
SEXP code_values(const Value* values, int size) {
  SEXP codes = new_vector(INTSXP, size);
  int* code = INTEGER(codes);

  struct Slot {
    Value value{};
    int code = 0;
  };
  int bits = 10;
  std::vector<Slot> slots(std::size_t{1} << bits);
  const auto slot_of = [&](Value value) -> Slot& {
    std::size_t at = bits_of(value) * 0x9E3779B97F4A7C15 >> (64 - bits);
    while (slots[at].code != 0 && slots[at].value != value)
      at = (at + 1) & (slots.size() - 1);
    return slots[at];
  };
  std::vector<int> first;
  for (int i = 0; i < size; ++i) {
    Slot& slot = slot_of(values[i]);
    if (slot.code == 0) {
      first.push_back(i + 1);
      slot = {values[i], static_cast<int>(first.size())};
    }
    code[i] = slot.code;
    if (2 * first.size() <= slots.size()) continue;
    // Past a few thousand they are ids, and may well all differ.
    bits = bits < 13 ? bits + 1
                     : static_cast<int>(std::ceil(std::log2(2.0 * size)));
    slots.assign(std::size_t{1} << bits, Slot());
    for (const int place : first)
      slot_of(values[place - 1]) = {values[place - 1], code[place - 1]};
  }
  return Fields().add("codes", codes).add("first", first).list();
}

}  // namespace

// Numbers strings or integers from 1 as they first appear, and gives the
// `first` place of each.
// [[Rcpp::export(rng = false)]]
SEXP cpp_code_values(SEXP values) {
  const Call call;
  const auto size = static_cast<int>(Rf_xlength(values));
  if (TYPEOF(values) == INTSXP)
    return code_values(integers(values).first, size);
  require_intact(TYPEOF(values) == STRSXP);
  const SEXP* texts = nullptr;
  in_r([&] {
    texts = STRING_PTR_RO(values);
    return values;
  });
  return code_values(texts, size);
}
