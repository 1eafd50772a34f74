#' Test whether the table is symmetric
#'
#' Asks whether class A has B for its neighbour as often as B has A, for all
#' pairs of classes. That fails when one class gathers around another, as
#' saplings do around their nurse trees. The test is Dixon's.
#'
#' Where every link is mutual, as within a `radius`, there is nothing to test.
#'
#' @inheritParams class_test
#' @return An `htest` as from [segregation_test()], or for many samples a data
#'   frame. Neither has a `direction`.
#' @references
#' Dixon, P. M. (1994) Testing spatial segregation using a nearest-neighbor
#' contingency table. *Ecology* 75, 1940-1948.
#' @seealso [class_test()] with `role = "neighbor"`
#' @examples
#' symmetry_test(pielou)
#' symmetry_test(swamp)
#' @export
symmetry_test <- new_verb(function(x, nsim = NULL, null = "labels", ...) {
  data_name <- name_of(substitute(x))
  tables <- read_tables(x, given, "symmetry_test", null)
  options <- test_options("symmetry_test", tables, nsim, null, FALSE)
  test_overall(tables$table, "symmetry", options, data_name)
}, takes = c("reading", "samples", "search"), explains = "null")
