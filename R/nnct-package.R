#' nnct: are mapped classes segregated, associated, or mixed at random?
#'
#' @description
#' Find your question below, and give the call your own data. They need a row
#' for each point, with two coordinates and a class.
#'
#' `r paste(readLines("vignettes/questions.txt"), collapse = "\n")`
#'
#' [nulls] explains what each test takes for chance, and how to choose.
#' `vignette("nnct")` works through examples, and gives the equivalent calls in
#' spatstat, squidpy and spicyR.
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
#' Input past a limit is refused at once. Memory grows with these amounts.
#'
#' | what | limit |
#' | --- | --- |
#' | points | 100 million |
#' | classes | 1,000, and 100 for `vcov()` |
#' | `k` | 1,000, and 200 different values in one test |
#' | radii in one call | 50 |
#' | pairs of classes times radii | 10 million |
#' | terms of `covariates`, counted as below | 500 |
#' | points times `k`, or links in a `radius` or `graph` | 200 million |
#' | links with those of ties | 400 million |
#' | cells in the tables of all samples | 200 million; a quarter for groups |
#' | values in a [neighbor_profile()] | 250 million |
#' | values of `r` | 10,000 |
#' | `nsim` | 10 million, and 1 million replicates in a study |
#' | `nsim`, or samples, times all values of `r` | 100 million |
#' | a study's replicates times its tests | 100 million |
#' | groups with a test for each two | 10 |
#' | for shifts, the area of a window's box over its own | 500 |
#' | size of a window's coordinates | from 1e-100 to 1e100 |
#'
#' A numeric covariate has 10 terms, and a factor has one for each label. Each
#' two covariates add their product, which has a term for each label too. So 23
#' numbers are within the limit, and so are 4 numbers and a factor of 90 labels.
#'
#' @references
#' Ceyhan, E. (2008) *New Tests of Spatial Segregation Based on Nearest Neighbor
#' Contingency Tables*. Technical Report KU-EC-08-6, Koç University.
#'
#' `vignette("methods")` lists the other sources.
#' @seealso [as_pattern()] reads the data, and [segregation_test()] tests the
#'   map as a whole. The calls above are [cell_test()], [cuzick_edwards_test()],
#'   [diggle_d()], [local_test()], [compare_groups()], [compare_subjects()] and
#'   [neighbor_profile()]. `news(package = "nnct")` says what to do after an
#'   upgrade.
#' @useDynLib nnct, .registration = TRUE
#' @importFrom Rcpp evalCpp
#' @importFrom stats vcov
#' @aliases nnct-package
#' @docType package
#' @name nnct-package
NULL
