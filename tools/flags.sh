# Sets `flags` for compiling the C++ outside R. As system headers, other
# packages' code is exempt from the warnings.
flags=(-std=c++17 -Wall -Wextra -Isrc)
while read -r folder; do flags+=(-isystem "$folder"); done < <(
  Rscript -e 'linked <- trimws(strsplit(read.dcf("DESCRIPTION", "LinkingTo"), ",")[[1]])' \
    -e 'writeLines(c(R.home("include"), file.path(find.package(linked), "include")))'
)

# Sets `units` to what the package compiles, less the code that Rcpp generates.
mapfile -t units < <(ls src/units/*.cpp src/bridge/call.cpp src/geometry/place_tree.cpp |
  grep -v exports)
