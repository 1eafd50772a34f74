#' nnct: are mapped classes segregated, associated, or mixed at random?
#'
#' Start with `summary(nnct(swamp))`, or with
#' `vignette("nnct", package = "nnct")`.
#'
#' @section Functions:
#' | task | functions |
#' | --- | --- |
#' | read points | [as_pattern()], and back by [pattern-conversion] |
#' | build a table | [nnct()], [as_nnct()] |
#' | test the whole table | [summary.nnct()], [segregation_test()] |
#' | find which classes | [class_test()], [cell_test()], [symmetry_test()] |
#' | find where | [local_test()] |
#' | compare groups of samples | [compare_groups()] |
#' | relate mixing to an outcome | [compare_subjects()] |
#' | test clustering of cases | [cuzick_edwards_test()], [diggle_d()] |
#' | look at all scales | [k_function()], [l_function()], [pair_correlation()] |
#' | simulate | [sim_csr()] and the others on its page |
#' | plan and calibrate | [power_study()], [pielou_correction()] |
#' | use the results | `plot()`, and the [tidiers] |
#' | example data | [swamp], [leukemia], [pielou] |
#'
#' @section Threads and seeds:
#' `options(nnct.threads = )` sets the number of threads, 2 by default.
#' `set.seed()` fixes every result, whatever the number of threads or workers.
#' Long work stops on Ctrl-C. It shows progress at a console, and in logs and
#' knitted documents only after `options(cli.progress_show_after = 2)`. Results
#' are plain R data, so `saveRDS()` keeps them whole.
#'
#' @section Conditions:
#' Errors, warnings and messages have the classes `nnct_error`, `nnct_warning`
#' and `nnct_message`.
#'
#' @section Limits:
#' Input past a limit is refused at once. Memory grows in proportion to these
#' amounts, and each thread keeps labels and a table of its own.
#'
#' | what | limit |
#' | --- | --- |
#' | points | 100 million |
#' | classes | 1,000, and 100 for `vcov()` |
#' | `k` | 1,000, and 200 different values in one test |
#' | radii in one comparison | 50 |
#' | points times `k`, or links in a `radius` or `graph` | 200 million |
#' | links with those of ties | 400 million |
#' | cells in the tables of all samples | 200 million; a quarter for groups |
#' | values of `r` | 10,000 |
#' | `nsim` | 10 million, and 1 million replicates in a study |
#' | `nsim`, or samples, times all values of `r` | 100 million |
#' | a study's replicates times its tests | 100 million |
#' | groups with a test for each two | 10 |
#' | for shifts, the area of a window's box over its own | 500 |
#' | size of a window's coordinates | from 1e-100 to 1e100 |
#'
#' @inherit as_pattern references
#' @useDynLib nnct, .registration = TRUE
#' @importFrom Rcpp evalCpp
#' @importFrom stats vcov
#' @aliases nnct-package
#' @docType package
#' @name nnct-package
NULL
