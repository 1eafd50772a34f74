// Bindings for R/read-labels.R.
#include <cstdint>

#include "bridge/objects.h"

using namespace nnct;

// Numbers the strings from 1 as they first appear, and gives the `first` place
// of each. R keeps one copy of a string, so its address tells it from others.
// [[Rcpp::export(rng = false)]]
SEXP cpp_code_text(SEXP text) {
  const Call call;
  require_intact(TYPEOF(text) == STRSXP);
  const SEXP* values = nullptr;
  in_r([&] {
    values = STRING_PTR_RO(text);
    return text;
  });
  const auto size = static_cast<int>(Rf_xlength(text));
  SEXP codes = new_vector(INTSXP, size);
  int* code = INTEGER(codes);

  struct Slot {
    SEXP value = nullptr;
    int code = 0;
  };
  int bits = 10;
  std::vector<Slot> slots(std::size_t{1} << bits);
  const auto slot_of = [&](SEXP value) -> Slot& {
    const std::uint64_t address = reinterpret_cast<std::uintptr_t>(value);
    std::size_t at = address * 0x9E3779B97F4A7C15 >> (64 - bits);
    while (slots[at].value != nullptr && slots[at].value != value)
      at = (at + 1) & (slots.size() - 1);
    return slots[at];
  };
  std::vector<int> first;
  for (int i = 0; i < size; ++i) {
    Slot& slot = slot_of(values[i]);
    if (slot.value == nullptr) {
      first.push_back(i + 1);
      slot = {values[i], static_cast<int>(first.size())};
    }
    code[i] = slot.code;
    if (2 * first.size() <= slots.size()) continue;
    // Past a few thousand they are ids, and may well all differ.
    ++bits;
    while (bits > 13 && std::size_t{1} << bits < std::size_t{2} * size) ++bits;
    slots.assign(std::size_t{1} << bits, Slot());
    for (const int place : first)
      slot_of(values[place - 1]) = {values[place - 1], code[place - 1]};
  }
  return Fields().add("codes", codes).add("first", first).list();
}
