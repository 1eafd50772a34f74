#!/usr/bin/env bash
# Compiles the C++ with the tool chains of macOS (clang with libc++) and Windows
# (MinGW), against this machine's headers of R. Nothing is linked or run.
set -euo pipefail
cd "$(dirname "$0")/.."
source tools/flags.sh

# As R compiles there. Without -O2, a unit has more sections than Windows allows.
for compiler in "clang++ -stdlib=libc++" "x86_64-w64-mingw32-g++-posix -O2"; do
  echo "$compiler"
  printf '%s\n' "${units[@]}" |
    xargs -P "$(nproc)" -I{} $compiler -c -o /dev/null -Werror "${flags[@]}" {}
done
