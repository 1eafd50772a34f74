#' Simulate patterns
#'
#' These functions draw the patterns of Ceyhan (2008).
#'
#' * `sim_csr()`: every class is uniform in the window, independently.
#' * `sim_segregation()`: the first class is uniform in the square from 0 to
#'   1 - `s`, and the second in the square from `s` to 1.
#' * `sim_association()`: the first class is uniform in the unit square. Each
#'   point of the second picks one of them, and lies in a uniform direction from
#'   it at a distance uniform up to `r`. The window is wider by `r` on every
#'   side.
#' * `sim_labels()`: the classes of `x` are shuffled over its points, or within
#'   its strata, or among points with like covariates.
#' * `sim_layout()`: the points are uniform (case 1), in two overlapping
#'   clusters (2), or in two separate squares (3).
#'
#' @param n Integer vector: the class sizes. Only `sim_csr()` takes more than
#'   two. Its names are the labels, which are otherwise "1", "2" and so on.
#' @param window A window in a form that [as_pattern()] takes, or a pattern that
#'   has one. The default is the unit square.
#' @param s Number from 0 to below 1: the shift. Larger is more segregated.
#' @param r Number above 0, up to 1: the radius. Smaller is more associated.
#' @param x Mapped points, in any form that [as_pattern()] takes.
#' @param case Integer: 1, 2 or 3.
#' @inheritParams nnct
#' @return A pattern, as from [as_pattern()].
#' @inherit power_study references
#' @seealso [power_study()]
#' @examples
#' set.seed(1)
#' plot(sim_segregation(c(oak = 100, ash = 100), s = 1 / 3))
#' plot(sim_association(c(host = 20, parasite = 100), r = 1 / 10))
#' plot(sim_csr(c(case = 62, control = 141), window = nnct::leukemia))
#' segregation_test(sim_labels(swamp))
#' sim_layout(c(30, 50), case = 3)
#' @export
sim_csr <- function(n, window = c(0, 1, 0, 1)) {
  units <- if (inherits(window, "nnct_pattern")) {
    space_of(window)$units
  } else if (inherits(window, c("sf", "sfc", "bbox"))) {
    sf::st_crs(window)$units
  }
  generate(csr_generator(check_sizes(n), window), units)
}

#' @rdname sim_csr
#' @export
sim_segregation <- function(n, s) generate(segregation_generator(n, s))

#' @rdname sim_csr
#' @export
sim_association <- function(n, r) generate(association_generator(n, r))

#' @rdname sim_csr
#' @export
sim_labels <- new_verb(function(x, ...) {
  points <- read_under_null("sim_labels", x, given, doubts_rows = FALSE)
  check_one_sample(points)
  pattern <- whole_pattern(points)
  axes <- search_axes(points$axes, points$space$longlat)
  sets <- find_strata(points, points$null, points$space$window, axes)
  doubt_freedom(points, sets$movable)
  codes <- sets$codes
  shuffled <- sample.int(nrow(pattern))
  if (!is.null(codes)) {
    shuffled[order(codes)] <- shuffled[order(codes[shuffled])]
  }
  pattern$class <- pattern$class[shuffled]
  pattern
}, takes = c("reading", "null"))

#' @rdname sim_csr
#' @export
sim_layout <- function(n, case = 1) {
  sim_labels(generate(layout_generator(n, case)))
}

check_sizes <- function(n, classes = NULL) {
  check_limit(length(n), limits$classes, "classes in `n`")
  sizes <- check_whole(n, "n", 1, limits$points, several = TRUE)
  check_limit(sum(as.double(sizes)), limits$points, "points in `n`")
  if (!is.null(classes) && length(sizes) != classes) {
    abort("`n` must hold ", classes, " class sizes, not ", length(sizes), ".")
  }
  labels <- tidy_text(names(n) %||% as.character(seq_along(n)))
  if (anyNA(labels) || anyDuplicated(labels)) {
    abort("The names of `n` are class labels: give each size its own, or none.")
  }
  stats::setNames(sizes, labels)
}

# A generator names a process in C++, and the window that holds its points.
new_generator <- function(process, sizes, window, parameter = NULL) {
  list(
    process = process, sizes = sizes, parameter = parameter,
    window = as_window(window %||% c(0, 1, 0, 1))
  )
}

csr_generator <- function(sizes, window) {
  if (inherits(window, "nnct_pattern")) check_planar(space_of(window), "CSR")
  new_generator("csr", sizes, planar_window(window, "CSR"))
}

segregation_generator <- function(n, s, name = "s") {
  s <- check_number(
    s, name, "a shift from 0 to below 1", function(x) x >= 0 && x < 1
  )
  new_generator("segregation", check_sizes(n, 2), NULL, s)
}

association_generator <- function(n, r, name = "r") {
  r <- check_number(
    r, name, "a radius above 0, up to 1", function(x) x > 0 && x <= 1
  )
  new_generator("association", check_sizes(n, 2), c(-r, 1 + r, -r, 1 + r), r)
}

layout_generator <- function(n, case, name = "case") {
  switch(check_number(case, name, "1, 2 or 3", function(x) x %in% 1:3),
    csr_generator(check_sizes(n, 2), NULL),
    segregation_generator(n, 1 / 3),
    new_generator("disjoint", check_sizes(n, 2), c(0, 3, 0, 1))
  )
}

generate <- function(generator, units = NULL) {
  axes <- with_engine("Simulating", cpp_generate, generator, new_simulations(1))
  sizes <- generator$sizes
  new_pattern(
    axes, new_factor(rep(seq_along(sizes), sizes), names(sizes)),
    new_space(window = generator$window, units = units)
  )
}
