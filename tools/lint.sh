#!/usr/bin/env bash
# Lints the R and the C++, and type-checks the C++. Needs nnct installed.
set -euo pipefail
cd "$(dirname "$0")/.."

Rscript -e 'lints <- lintr::lint_dir(pattern = "[.](R|Rmd)$")' \
  -e 'print(lints)' -e 'quit(status = as.integer(length(lints) > 0))'

mapfile -t files < <(find src -name '*.h' -o -name '*.cpp' ! -name 'RcppExports.cpp')
clang-format --dry-run --Werror "${files[@]}"

# Includes point one way: each folder may use only those before it.
layers=(runtime geometry inference simulation groups)
for i in "${!layers[@]}"; do
  allowed=$(IFS='|' && echo "${layers[*]:0:i+1}")
  if grep -rn '#include "' "src/${layers[i]}" | grep -vE "\"($allowed)/"; then
    echo "src/${layers[i]} includes from a layer above it." && exit 1
  fi
done

source tools/flags.sh
sources() { printf '%s\n' "${files[@]}" | grep '\.cpp$'; }
sources | xargs -P "$(nproc)" -I{} g++ -fsyntax-only -Werror "${flags[@]}" {}
sources | xargs -P "$(nproc)" -I{} clang-tidy --quiet {} -- "${flags[@]}"
