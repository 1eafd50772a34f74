#!/usr/bin/env bash
# Runs the README's two commands on the newest R that conda-forge has, in a copy
# of the package. Needs micromamba. Give a folder to keep that R for next time.
set -euo pipefail
cd "$(dirname "$0")/.."
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
home=${1:-$scratch}
newest=$home/newest
built=$home/built
library=$home/library

create() {
  micromamba create --yes --quiet --override-channels --channel conda-forge --prefix "$@"
}
run() {
  micromamba run --prefix "$newest" env R_LIBS="$library" LANG=C.UTF-8 \
    PROJ_DATA="$built/share/proj" \
    UDUNITS2_XML_PATH="$built/share/udunits/udunits2.xml" "$@"
}

if [ ! -d "$library" ]; then
  create "$newest" r-base zlib
  # Built packages may lag a version of R behind. Most of them load all the same,
  # which saves compiling them. The README's commands fetch the rest from CRAN.
  create "$built" r-{callr,data.table,dplyr,future,haven,matrix,rcpparmadillo} \
    r-{rcppeigen,sf,spatstat,spdep,splancs,survival,terra,testthat,withr}
  mkdir "$library"
  for package in "$built"/lib/R/library/*; do
    [ -e "$newest/lib/R/library/${package##*/}" ] || ln -s "$package" "$library"
  done
  run Rscript -e 'for (name in dir(.libPaths()[1])) {' \
    -e '  loads <- requireNamespace(name, quietly = TRUE)' \
    -e '  if (!loads) unlink(file.path(.libPaths()[1], name))' \
    -e '}'
fi

mkdir "$scratch/nnct"
git ls-files -z | xargs -0 cp --parents --target-directory "$scratch/nnct"
cd "$scratch/nnct"
run R --version | sed -n 1p
run Rscript tools/install.R
run Rscript tools/test.R
