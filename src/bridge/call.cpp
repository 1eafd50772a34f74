#include <Rcpp/Lightest>
#include <csetjmp>
#include <utility>

// After Rcpp, which must see R's headers first.
#include "bridge/call.h"

namespace nnct {
namespace {

Call* current_call = nullptr;

}  // namespace

Call::Call()
    : jump_(PROTECT(R_MakeUnwindCont())),
      kept_(PROTECT(Rf_cons(R_NilValue, R_NilValue))),
      outer_(std::exchange(current_call, this)) {}

Call::~Call() {
  current_call = outer_;
  UNPROTECT(2);
}

SEXP in_r(const std::function<SEXP()>& step) {
  struct Task {
    const std::function<SEXP()>& step;
    const Call& call;
    std::jmp_buf back;
  } task{step, *current_call, {}};
  // Rcpp's wrapper of the binding catches this, and lets R jump on.
  if (setjmp(task.back) != 0) throw Rcpp::LongjumpException(task.call.jump_);
  return R_UnwindProtect(
      [](void* data) {
        const Task& own = *static_cast<Task*>(data);
        SEXP result = own.step();
        if (result != R_NilValue)
          SETCDR(own.call.kept_, Rf_cons(result, CDR(own.call.kept_)));
        return result;
      },
      &task,
      [](void* data, Rboolean is_jumping) {
        if (is_jumping) std::longjmp(static_cast<Task*>(data)->back, 1);
      },
      &task, task.call.jump_);
}

}  // namespace nnct
