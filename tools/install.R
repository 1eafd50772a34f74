# Installs nnct with its dependencies and vignettes, and analyses the swamp.
source("tools/common.R")

for_vignettes <- c("litedown", "spatstat.data", "spatstat.geom")
provide(
  c(declared(c("Imports", "LinkingTo")), declared("Suggests")[for_vignettes]),
  optional = "spatstat.geom"
)
copy <- copy_package()
install_copy("Compiling and installing nnct", copy, .libPaths()[1])
add_vignettes(copy, .libPaths()[1])

library(nnct)
print(segregation_test(swamp))
