# Installs nnct with its dependencies and vignettes, and analyses the swamp.
source("tools/common.R")

for_vignettes <- declared("Suggests")[c("litedown", "spatstat.data")]
provide(c(declared(c("Imports", "LinkingTo")), for_vignettes))
build_and_install(.libPaths()[1])

library(nnct)
print(summary(nnct(swamp)))
