test_that("columns named like degrees are never silently planar", {
  points <- setNames(tied_points, c("Longitude", "Latitude", "class"))
  expected <- as_pattern(tied_points, longlat = TRUE)
  expect_notice(found <- as_pattern(points), "great-circle")
  expect_same(found, expected)
  expect_notice(
    found <- as_pattern(class ~ Latitude + Longitude, points), "degrees"
  )
  expect_same(found, expected)
  expect_same(as_pattern(points, longlat = FALSE), as_pattern(tied_points))
  points$Latitude <- points$Latitude * 1000
  expect_refusal(quietly(as_pattern(points)), "latitude within 90")
})

# At 60 degrees north, each point is nearer its own class only on the ground.
northern <- data.frame(
  X = c(10, 10.01, 10, 10.01), Y = c(60, 60, 60.007, 60.007),
  class = c("a", "a", "b", "b")
)

test_that("degrees are known in other languages, and by abbreviations", {
  headings <- list(
    c("longitud", "latitud"), c("Longitudine", "Latitudine"),
    c("L\u00e4ngengrad", "Breitengrad"), c("geogr_Laenge", "geogr_Breite"),
    c("lengtegraad", "breedtegraad"), c("LON_DD", "LAT_DD"),
    c("gpsLng", "gpsLat"), c("declong", "declat"),
    c("d\u0142ugo\u015b\u0107", "szeroko\u015b\u0107")
  )
  for (pair in headings) {
    table <- setNames(northern, c(pair, "class"))
    expect_notice(x <- nnct(table, coords = 2:1), "taken as degrees")
    expect_equal(c(x$counts), c(2, 0, 0, 2))
    if (pair[1] != "geogr_Laenge") expect_true(quietly(nnct(table))$longlat)
  }
  sizes <- setNames(tied_points, c("L\u00e4nge", "Breite", "class"))
  expect_false(nnct(sizes, coords = 1:2)$longlat)
})

test_that("plain columns that look like degrees are refused", {
  expect_advice_works(nnct(northern), "look like degrees")
  expect_silent(nnct(as_pattern(northern, longlat = FALSE)))
  # Near the equator the neighbours are the same either way.
  expect_silent(nnct(transform(northern, X = X / 9, Y = Y / 20)))
  expect_silent(nnct(northern, longlat = FALSE))
  expect_silent(nnct(as.data.frame(swamp)[swamp$y > 60 & swamp$y < 70, ]))
})

test_that("a window in degrees asks for projection", {
  needs("sf")
  box <- sf::st_bbox(c(xmin = 9, xmax = 14, ymin = 58, ymax = 70), crs = 4326)
  corners <- data.frame(lat = c(58, 58, 70), lon = c(9, 14, 9))
  for (window in list(box, sf::st_as_sfc(box), corners)) {
    expect_refusal(sim_csr(5, window), "projected")
    expect_refusal(quietly(k_function(northern, window = window)), "projected")
  }
})

test_that("Mercator is refused, and the authorities' axis order is followed", {
  needs("sf")
  points <- sf::st_as_sf(northern, coords = 1:2, crs = "OGC:CRS84")
  stretched <- sf::st_transform(points, 3857)
  expect_advice_works(nnct(stretched), "metre is about 0.5 m")
  expect_refusal(nnct(list(stretched, stretched)), "Mercator")
  expect_null(nnct(as_pattern(stretched, longlat = FALSE))$units)
  equator <- transform(northern, Y = Y - 60)
  expect_silent(nnct(
    sf::st_transform(sf::st_as_sf(equator, coords = 1:2, crs = 4326), 3857)
  ))
  expect_silent(nnct(sf::st_transform(points, 32632)))
  expected <- nnct(points)$mean_distance
  sf::st_axis_order(TRUE)
  withr::defer(sf::st_axis_order(FALSE))
  expect_equal(nnct(sf::st_transform(points, 4326))$mean_distance, expected)
})

test_that("decimal degrees are degrees", {
  for (units in c("decimal degrees", "Degrees", "decimal_degree")) {
    expect_true(nnct(tied_points, units = units)$longlat)
  }
  expect_false(nnct(tied_points, units = "degrees of visual angle")$longlat)
})
