// R leaves a call by a jump when memory runs out, or on Ctrl-C in the middle of
// an allocation. A jump runs no destructor. So whatever in R can allocate runs
// through in_r(), which turns the jump into an exception.
#pragma once

#define R_NO_REMAP
#include <Rinternals.h>

#include <functional>

namespace nnct {

// The first thing that a binding makes.
class Call {
 public:
  Call();
  ~Call();
  Call(const Call&) = delete;
  Call& operator=(const Call&) = delete;

 private:
  friend SEXP in_r(const std::function<SEXP()>& step);

  SEXP jump_;  // where R was bound for
  SEXP kept_;
  Call* outer_;
};

// `step` must hold nothing that has a destructor. Its result is safe from R's
// collector until the Call ends.
SEXP in_r(const std::function<SEXP()>& step);

}  // namespace nnct
