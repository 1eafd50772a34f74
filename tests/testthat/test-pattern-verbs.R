globe <- withr::with_seed(1, as_pattern(
  data.frame(x = runif(60, 0, 90), y = runif(60, 0, 80), class = c("a", "b")),
  longlat = TRUE
))
lookup <- data.frame(class = c("a", "b"), height = c(0.5, 1.5))

space_read <- function(x) space_of(as_pattern(x, class = "class"))

test_that("the whole space survives R's verbs", {
  needs("dplyr", "tibble")
  planar <- as_pattern(
    plain_frame(globe), window = c(0, 90, 0, 90), units = "m"
  )
  verbs <- list(
    function(p) transform(p, u = 1), function(p) within(p, u <- 1),
    function(p) merge(p, lookup), function(p) cbind(p, u = 1),
    function(p) cbind(u = 1, p), function(p) rbind(p[1:9, ], p[-(1:9), ]),
    tibble::as_tibble, function(p) tibble::as_tibble(p)[-1, ],
    function(p) dplyr::mutate(p, u = 1), function(p) dplyr::filter(p, x > 9),
    function(p) dplyr::arrange(p, y), function(p) dplyr::select(p, class, x, y),
    function(p) dplyr::left_join(p, lookup, by = "class")
  )
  for (pattern in list(globe, planar)) {
    for (verb in verbs) {
      expect_identical(space_read(verb(pattern)), space_of(pattern))
    }
  }
})

test_that("degrees survive even where attributes cannot", {
  needs("dplyr")
  tables <- list(
    cbind(data.frame(u = 1), globe),
    data.frame(globe, u = 1)[-1, ],
    dplyr::left_join(lookup, globe, by = "class"),
    dplyr::ungroup(dplyr::filter(dplyr::group_by(globe, class), x > min(x)))
  )
  for (table in tables) expect_true(space_read(table)$longlat)
  expect_notice(plain <- as.data.frame(globe), "`longlat = TRUE`")
  expect_identical(plain$x, globe$x)
  expect_notice(merge(lookup, globe), "`longlat = TRUE`")
  town <- transform(plain, x = x / 900, y = 50 + y / 900)
  expect_silent(town <- merge(lookup, as_pattern(town, longlat = TRUE)))
  expect_advice_works(nnct(town, class = "class"), "look like degrees")
  expect_identical(as_pattern(tables[[1]], class = "class")$x, globe$x)
  plain <- data.frame(x = 1, y = 2)
  expect_identical(dplyr::bind_rows(tables[[1]], plain)$x, c(globe$x, 1))
})

test_that("other coordinates inherit nothing", {
  needs("dplyr", "tibble")
  for (pattern in list(globe, swamp)) {
    edited <- pattern
    expect_notice(edited$x <- edited$x / 100, "new scale")
    pattern[c("u", "v")] <- list(pattern$x / 2, pattern$y / 2)
    rescaled <- quietly(list(
      edited, transform(pattern, x = x / 100),
      dplyr::mutate(pattern, y = y / 9),
      dplyr::mutate(tibble::as_tibble(pattern), x = x / 100),
      as_pattern(class ~ I(x / 100) + I(y / 100), pattern),
      as_pattern(pattern, coords = c("u", "v"))
    ))
    for (table in rescaled) expect_identical(space_read(table), new_space())
    expect_identical(
      space_of(as_pattern(class ~ x + y, pattern)), space_of(pattern)
    )
  }
})

test_that("a formula sees the user's own x and y beside a geometry", {
  needs("sf")
  points <- sf::st_as_sf(globe)
  north <- points[globe$y > 30, ]
  expect_true(space_of(as_pattern(class ~ x + y, north))$longlat)
  points[c("x", "y")] <- list(1:60, 60:1)
  own <- list(
    as_pattern(class ~ x + y, points), as_pattern(points, c("x", "y"))
  )
  for (found in own) {
    expect_equal(found$x, 1:60)
    expect_identical(space_of(found), new_space())
  }
  expect_identical(as_pattern(points, longlat = TRUE)$x, globe$x)
})

test_that("stacked patterns keep only the space that they share", {
  other <- as_pattern(
    as.data.frame(swamp), window = c(0, 60, 0, 200), units = "m"
  )
  expect_notice(stacked <- rbind(swamp, other), "differ in window")
  expect_identical(space_of(stacked), new_space(units = "m"))
  needs("dplyr")
  expect_notice(
    stacked <- dplyr::bind_rows(swamp[1:9, ], other[-(1:9), ]), "rbind"
  )
  expect_identical(space_of(stacked), new_space())
  expect_refusal(k_function(stacked, r = 1), "`window`")
  expect_true(space_of(dplyr::bind_rows(globe[1:9, ], globe[-(1:9), ]))$longlat)
  expect_refusal(nnct(dplyr::bind_rows(globe, swamp)), "latitude within 90")
  expect_refusal(rbind(swamp, globe), "kind of coordinates")
  expect_refusal(rbind(swamp, as_pattern(other, units = "ft")), "units")
})

test_that("sorting a data.table leaves an earlier pattern alone", {
  needs("data.table")
  table <- data.table::as.data.table(
    transform(as.data.frame(swamp), dbh = x / 7)
  )
  patterns <- list(as_pattern(table), as_pattern(class ~ x + y, table))
  data.table::setorderv(table, "class")
  for (pattern in patterns) {
    expect_identical(pattern[1:2], swamp[1:2])
    expect_identical(pattern$class, swamp$class)
    expect_identical(pattern$dbh, swamp$x / 7)
  }
})

test_that("every verb that edits coordinates follows one rule", {
  needs("dplyr")
  for (edit in c(transform, dplyr::mutate)) {
    expect_silent(rounded <- edit(globe, x = round(x, 2)))
    expect_true(space_read(rounded)$longlat)
    expect_notice(edit(globe, x = x / 2), "new scale")
    expect_notice(moved <- edit(swamp, x = x + 9), "left their window")
    expect_identical(space_read(moved), new_space(units = "m"))
  }
})

test_that("a tibble holds plain numbers, and no hidden copy of them", {
  needs("dplyr", "tibble")
  expect_null(attributes(tibble::as_tibble(globe)$x))
  homes <- tibble::as_tibble(leukemia)
  holds_a_home <- function(table) {
    home <- rev(writeBin(leukemia$y[7], raw()))
    length(grepRaw(home, serialize(table, NULL), fixed = TRUE)) > 0
  }
  expect_true(holds_a_home(homes))
  tables <- quietly(list(
    dplyr::count(homes, class), homes["class"],
    dplyr::mutate(homes, x = round(x, -4), y = round(y, -4))
  ))
  for (table in tables) {
    expect_false(holds_a_home(table))
    expect_s3_class(table, "tbl_df")
  }
  renamed <- dplyr::select(tibble::as_tibble(globe), x, y, kind = class)
  expect_true(nnct(renamed)$longlat)
})

test_that("degrees do not break other packages' verbs", {
  needs("dplyr", "tibble", "data.table")
  turned <- dplyr::mutate(
    dplyr::group_by(globe, class), x = dplyr::if_else(x > 45, x - 360, x)
  )
  expect_true(space_read(turned)$longlat)
  plain <- data.frame(x = 1L, y = 2L, class = "a")
  both <- list(quietly(as.data.frame(globe)), plain)
  expect_equal(nrow(data.table::rbindlist(both)), 61)
  expect_true(space_read(data.frame(globe))$longlat)
  expect_false(space_read(transform(data.frame(globe), x = x / 9))$longlat)
  for (table in list(tibble::as_tibble(globe), data.frame(globe))) {
    expect_equal(nrow(dplyr::bind_rows(table, plain)), 61)
  }
})

test_that("a saved tibble that carries its space is read rightly", {
  saved <- structure(
    as.data.frame(swamp)[-1, ],
    nnct_space = list(space = space_of(swamp), own = pattern_axes(swamp))
  )
  expect_identical(space_read(saved), space_of(swamp))
  saved$x <- saved$x / 7
  expect_identical(space_read(saved), new_space())
})

test_that("a pattern whose x or y is renamed is a plain table", {
  plain <- as.data.frame(swamp)
  for (names in list(c("east", "y", "class"), c("y", "x", "class"))) {
    expect_identical(setNames(swamp, names), setNames(plain, names))
  }
  noted <- transform(swamp, tag = 1)
  names(noted)[4] <- "number"
  expect_identical(attr(noted, "window"), attr(swamp, "window"))
  needs("dplyr")
  expect_identical(dplyr::rename(swamp, u = x), dplyr::rename(plain, u = x))
  expect_identical(
    class(dplyr::rename(tibble::as_tibble(swamp), v = y)),
    c("tbl_df", "tbl", "data.frame")
  )
  expect_s3_class(dplyr::rename(noted, id = number), "nnct_pattern")
})
