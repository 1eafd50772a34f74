#!/usr/bin/env bash
# Runs the tests with the C++ under the address and undefined-behaviour
# sanitizers, and with the standard library's bounds checks. Needs GCC on Linux.
set -euo pipefail
cd "$(dirname "$0")/.."
root=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

cat >"$scratch/Makevars" <<'FLAGS'
CXX17FLAGS = -O1 -g1 -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS -w
PKG_LIBS += -fsanitize=address,undefined
FLAGS
(cd "$scratch" && R CMD build --no-build-vignettes "$root")
R_MAKEVARS_USER="$scratch/Makevars" MAKEFLAGS="-s -j$(nproc)" \
  R CMD INSTALL --no-test-load --library="$scratch" "$scratch"/nnct_*.tar.gz

# The tests are the tarball's, which shows that they need nothing else. R itself
# is not built with the sanitizers, and frees nothing on exit.
cd "$scratch"
mkdir source
tar --extract --file nnct_*.tar.gz -C source
cd source/nnct/tests
LD_PRELOAD="$(g++ -print-file-name=libasan.so) $(g++ -print-file-name=libstdc++.so)" \
  ASAN_OPTIONS=detect_leaks=0 _R_CHECK_LIMIT_CORES_=true \
  R_LIBS="$scratch${R_LIBS:+:$R_LIBS}" Rscript testthat.R
