map <- withr::with_seed(1, random_points(c(60, 60)))
places <- map[1:2]
globe <- transform(map, x = 10 + x / 10, y = 50 + y / 10)

test_that("advice on coordinates works", {
  expect_advice_works(
    nnct(setNames(map, c("u", "v", "class"))), "Name them in `coords`",
    list(coords = c("u", "v"))
  )
  expect_advice_works(
    nnct(transform(map, gx = y, gy = x)), "Give `coords` to choose",
    list(coords = c("gx", "gy"))
  )
  boxes <- with(map, data.frame(xmin = x, xmax = x, ymin = y, ymax = y, class))
  expect_advice_works(nnct(boxes), "midpoints", list(coords = c(1, 3)))
  expect_advice_works(
    nnct(class ~ x + y, data = transform(map, z = x * y, gx = x, gy = y),
         coords = 1:2),
    "formula names the columns", list(coords = NULL)
  )
  expect_advice_works(nnct(class ~ x + y), "give `data`", list(data = map))
  expect_advice_works(as_pattern(unname(data.matrix(map[c(1:3, 1)]))), "matrix")
  expect_advice_works(nnct(within(map, x[1] <- NA)), "Fill")
  expect_advice_works(nnct(map, marks = "class"), "mean `class`", nnct(map))
})

test_that("advice on degrees and units works", {
  named <- setNames(globe, c("lon", "lat", "class"))
  expect_advice_works(nnct(named), "taken as degrees")
  expect_advice_works(nnct(globe), "look like degrees")
  expect_advice_works(nnct(transform(named, lat = 99 * lat)), "within 90")
  expect_advice_works(
    nnct(transform(globe, y = 9 * y), units = "degrees"), "within 90"
  )
  expect_advice_works(nnct(named, units = "km"), "metres", list(units = NULL))
  expect_silent(nnct(transform(named, z = lon), longlat = TRUE))
  solid <- transform(map, height = x * y)
  names(solid)[1:2] <- c("east", "north")
  expect_advice_works(
    k_function(solid, coords = c("east", "north", "height")), "is planar",
    list(coords = c("east", "north"), window = "box")
  )
  pattern <- as_pattern(solid, coords = c("east", "north", "height"))
  expect_advice_works(diggle_d(pattern, 1), "is planar", list(coords = 1:2))
  needs("units")
  expect_advice_works(
    nnct(map, radius = units::set_units(20, "cm")), "unknown",
    list(units = "m"), list(radius = 0.2)
  )
})

test_that("advice on classes works", {
  two <- data.frame(places, sp = map$class, ill = c(TRUE, FALSE))
  expect_advice_works(nnct(two), "Cannot tell")
  stems <- within(two[c(1:120, 1:50), ], x[9] <- NA)
  expect_advice_works(nnct(stems), "Cannot tell")
  expect_advice_works(
    nnct(cbind(map, dbh = map$x), class = "dbh"), "measurements",
    list(class = "class"), list(class = cut(map$x, 2))
  )
  expect_advice_works(
    nnct(data.frame(x = 1:2000, y = 0, id = 1:2000, sp = 1:2), class = "id"),
    "ID column", list(class = "sp")
  )
  trees <- data.frame(places, genus = map$class, species = c("alba", "nigra"))
  expect_advice_works(nnct(trees, class = "species"), "epithets")
  expect_advice_works(
    nnct(species ~ x + y, data = trees), "`genus \\+ species ~",
    nnct(genus + species ~ x + y, data = trees)
  )
  expect_advice_works(nnct(map[c(1:120, 1:50), ]), "beyond chance")
  expect_advice_works(
    cuzick_edwards_test(map), "Give `case`", list(case = 1)
  )
  x <- split(places, c("cases", "controls"))
  expect_advice_works(cuzick_edwards_test(x), "have no classes")
})

test_that("advice on counts works", {
  homes <- withr::with_seed(2, data.frame(
    places, cases = rpois(120, 1), controls = rpois(120, 3)
  ))
  both <- c("cases", "controls")
  expect_advice_works(nnct(homes), "look like counts")
  expect_advice_works(nnct(cbind(homes, sex = c("f", "m"))), "look like counts")
  expect_advice_works(
    nnct(cases ~ x + y, data = homes), "look like counts",
    nnct(factor(cases) ~ x + y, data = homes)
  )
  expect_advice_works(
    nnct(homes, count = both, class = "x"), "are the classes",
    list(class = NULL)
  )
  expect_advice_works(
    nnct(homes, count = both, graph = cbind(from = 1:2, to = 2:1)),
    "one point", list(graph = NULL),
    list(count = NULL, class = homes$cases > 0)
  )
})

test_that("advice on samples works", {
  cells <- transform(map, image = 1:2)
  apart <- transform(cells, x = x + 3 * image)
  expect_advice_works(nnct(cells), "same ground")
  expect_advice_works(nnct(apart), "as islands")
  expect_advice_works(nnct(class ~ x + y, data = cells), "same ground")
  expect_advice_works(nnct(split(cells, map$x > 0.5)), "same ground")
  expect_advice_works(cuzick_edwards_test(cells, 1), "same ground")
  expect_advice_works(k_function(cells), "same ground")
  expect_advice_works(local_test(cells, 1, k = 9), "same ground")
  expect_advice_works(cell_test(cells, null = "shift", nsim = 19), "same gro")
  tables <- nnct(cells, by = "image")
  expect_advice_works(vcov(tables), "one sample", vcov(tables[[1]]))
  expect_advice_works(tables[[1:2]], "For several", tables[1:2])
})

test_that("advice on windows works", {
  half <- c(0, 0.5, 0, 1)
  expect_advice_works(nnct(map, window = half), "leaves")
  narrow <- as_pattern(map, window = c(0, 1, 0, 1))
  narrow$x[1] <- 1.5
  expect_advice_works(k_function(narrow), "leaves")
  expect_advice_works(
    cell_test(narrow, null = "csr", nsim = 19), "outside the window",
    list(window = c(0, 2, 0, 1))
  )
  expect_advice_works(k_function(map), "depends on the region")
  expect_advice_works(diggle_d(map, 1), "No window was given")
  expect_advice_works(nnct(map, edge = "buffer"), "No window was given")
  expect_advice_works(
    nnct(map, edge = "torus"), "No window", list(window = c(0, 1, 0, 1))
  )
  expect_advice_works(cell_test(map, null = "csr", nsim = 19), "No window")
  expect_advice_works(
    k_function(map, correction = "translation"), "depends on the region",
    list(window = c(0, 1, 0, 1))
  )
  table <- nnct(map)
  expect_advice_works(
    cell_test(table, null = "csr", nsim = 19), "With the points.*\"hull\"`",
    cell_test(nnct(map, window = "hull"), null = "csr", nsim = 19)
  )
  line <- transform(map, y = 0)
  band <- c(0, 1, -1, 1)
  expect_advice_works(
    k_function(line, window = "box"), "no area", list(window = band)
  )
  expect_advice_works(
    k_function(line, window = "hull"), "span an area", list(window = band)
  )
  expect_advice_works(nnct(map, window = "hull", edge = "torus"), "a polygon")
  expect_advice_works(
    k_function(map, window = "hull", correction = "translation"), "a polygon"
  )
  expect_advice_works(nnct(map, edge = "torus", buffer = 0.1), "goes only with")
  expect_advice_works(nnct(map, buffer = 3), "narrower", list(buffer = 0.1))
  expect_advice_works(diggle_d(map, 1, r = 9), "smaller `r`", list(r = 0.1))
  core <- withr::with_seed(3, random_points(c(400, 400)))
  core <- core[(core$x - 0.5)^2 + (core$y - 0.5)^2 < 0.25, ]
  expect_advice_works(cell_test(core, null = "shift", nsim = 19), "region")
})

test_that("advice on a thin window works", {
  square <- data.frame(x = c(0, 1, 1, 0), y = c(0, 0, 1, 1))
  for (far in c(30, 3000)) {
    islands <- list(square, square + far)
    points <- transform(map, x = x + c(0, far), y = y + c(0, far))
    expect_advice_works(
      cell_test(points, null = "shift", window = islands, nsim = 19),
      "compact pieces", list(by = points$x > 2)
    )
  }
})

test_that("advice on values and on sf objects works", {
  text <- c("x;y;class", paste0(1:9, ",5;", 9:1, ";", c("a", "b", "c")))
  expect_advice_works(
    nnct(read.csv(text = text, sep = ";")), "read.csv2.*`dec",
    nnct(read.csv2(text = text))
  )
  typed <- transform(map, class = c("Oak", "oak", "ash"))
  expect_advice_works(
    nnct(typed), "tolower", nnct(transform(typed, class = tolower(class)))
  )
  needs("sf")
  earth <- sf::st_as_sf(globe, coords = 1:2, crs = 4326)
  local <- sf::st_transform(earth, 32632)
  expect_advice_works(diggle_d(earth, 1), "Project them", diggle_d(local, 1))
  expect_advice_works(
    nnct(sf::st_transform(earth, 3857)), "Mercator", nnct(local)
  )
  outline <- sf::st_as_sfc(sf::st_bbox(sf::st_buffer(local, 99)))
  expect_advice_works(
    nnct(local, window = sf::st_transform(outline, 4326)), "into one",
    list(window = outline)
  )
  solid <- sf::st_as_sf(cbind(map, z = map$x), coords = c(1, 2, 4))
  expect_advice_works(nnct(solid), "third coordinate")
  expect_advice_works(diggle_d(solid, 1), "is planar", list(coords = 1:2))
  shape <- function(x, y) sf::st_polygon(list(cbind(x, y)[c(1:4, 1), ]))
  whole <- shape(c(0, 1, 1, 0), c(0, 0, 1, 1))
  knot <- sf::st_sfc(whole, shape(c(0, 2, 0, 2), c(0, 0, 1, 1)))
  expect_advice_works(
    nnct(map, window = knot), "make_valid",
    list(window = sf::st_make_valid(knot))
  )
  crack <- shape(0.5 + c(0, 1, 1, 0) / 1e5, c(1, 1, 9, 9) / 10)
  cracked <- sf::st_sfc(sf::st_difference(whole, crack))
  expect_advice_works(
    nnct(map, window = cracked, edge = "buffer"), "narrow hole",
    list(window = sf::st_buffer(cracked, 1e-4))
  )
})

test_that("refusals point the right way", {
  expect_refusal(nnct(swamp, weights = "dbh"), "Points have no weights")
  grid <- data.frame(East = swamp$x, South = swamp$y, type = swamp$class)
  expect_advice_works(
    nnct(grid), "Name them in `coords`", list(coords = c("East", "South"))
  )
})
