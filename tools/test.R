# Installs what the tests need, and runs them on a fresh build of the package.
source("tools/common.R")

# These need system libraries, or Bioconductor. Without them their tests are
# skipped, except in CI.
optional <- c(
  "sf", "spdep", "units", "S4Vectors", "SingleCellExperiment", "SeuratObject"
)
provide(
  declared(c("Imports", "LinkingTo", "Suggests")),
  optional = if (Sys.getenv("CI") != "true") optional,
  helpers = c("spatstat", "sp")
)
scratch <- tempfile()
dir.create(scratch)
.libPaths(c(scratch, .libPaths()))
install_copy("Compiling and installing nnct", copy_package(), scratch)

saved <- file.path(scratch, "results.rds")
r_step("Running the tests", bquote({
  results <- as.data.frame(testthat::test_dir(
    "tests/testthat",
    package = "nnct", load_package = "installed", reporter = "summary",
    stop_on_failure = FALSE
  ))
  saveRDS(results[c("passed", "failed", "error", "skipped")], .(saved))
}))
results <- readRDS(saved)
failed <- sum(results$failed, results$error)
if (failed > 0) writeLines(readLines(file.path(build_folder, "step.log")))
cat(sprintf(
  "%d passed, %d failed, %d skipped\n",
  sum(results$passed), failed, sum(results$skipped)
))
quit(status = as.integer(failed > 0))
