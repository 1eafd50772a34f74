#!/usr/bin/env bash
# Lints the R and the C++, and type-checks the C++. Needs nnct installed.
set -euo pipefail
cd "$(dirname "$0")/.."

Rscript -e 'lints <- lintr::lint_dir(pattern = "[.](R|Rmd)$")' \
  -e 'print(lints)' -e 'quit(status = as.integer(length(lints) > 0))'

mapfile -t files < <(find src -name '*.h' -o -name '*.cpp' ! -name 'RcppExports.cpp')
clang-format --dry-run --Werror "${files[@]}"

# Includes point one way. A folder may use itself and the layers before its own,
# so no question needs another. R's types stay in the bridge and the bindings.
below=
for layer in runtime geometry inference simulation \
  "tables cases curves local groups" power bridge; do
  for folder in $layer; do
    if grep -rn '#include "' "src/$folder" | grep -vE "\"($below$folder)/"; then
      echo "src/$folder includes from beside or above it." && exit 1
    fi
  done
  below+="${layer// /|}|"
done
if grep -rnE 'Rcpp::|SEXP' src/*/ --include='*.h' --include='*.cpp' |
  grep -vE '^src/bridge/|:[0-9]+:\s*//'; then
  echo "R's types belong in src/bridge." && exit 1
fi

# Rcpp's objects allocate where R's jumps are not caught: see bridge/call.h.
if grep -nP 'Rcpp::(?!export|LongjumpException)' "${files[@]}" | grep -vE ':[0-9]+:\s*//'; then
  echo "Use bridge/objects.h in place of Rcpp's objects." && exit 1
fi

source tools/flags.sh
printf '%s\n' "${units[@]}" |
  xargs -P "$(nproc)" -I{} g++ -fsyntax-only -Werror "${flags[@]}" {}
# The analyser looks only at the file that it is given. This also shows that each
# source includes what it needs, and leans on no other in its unit.
printf '%s\n' "${files[@]}" | grep '\.cpp$' | grep -v '^src/units/' |
  xargs -P "$(nproc)" -I{} clang-tidy --quiet {} -- "${flags[@]}"
