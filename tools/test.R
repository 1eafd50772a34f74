# Installs what the tests need, and runs them on a fresh build of the package.
source("tools/common.R")

# sf needs system libraries. Without them its tests are skipped, except in CI.
provide(
  declared(c("Imports", "LinkingTo", "Suggests")),
  optional = if (Sys.getenv("CI") != "true") "sf", helpers = c("spatstat", "sp")
)
scratch <- tempfile()
dir.create(scratch)
.libPaths(c(scratch, .libPaths()))
build_and_install(scratch, "--no-build-vignettes")

results <- as.data.frame(testthat::test_dir(
  "tests/testthat",
  package = "nnct", load_package = "installed", reporter = "summary",
  stop_on_failure = FALSE
))
failed <- sum(results$failed, results$error)
cat(sprintf(
  "%d passed, %d failed, %d skipped\n",
  sum(results$passed), failed, sum(results$skipped)
))
quit(status = as.integer(failed > 0))
