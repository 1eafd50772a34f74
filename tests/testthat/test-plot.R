# The strings on the page, after checking that plotting was silent and tidy.
plotted_text <- function(x, ...) {
  file <- withr::local_tempfile(fileext = ".pdf")
  withr::with_pdf(file, compress = FALSE, useKerning = FALSE, {
    kept <- c("mfrow", "mar", "cex", "las", "pty")
    before <- par(kept)
    testthat::expect_silent(plot(x, ...))
    testthat::expect_equal(par(kept), before)
  })
  lines <- grep(") Tj$", readLines(file), value = TRUE, useBytes = TRUE)
  # R writes the text of a PDF in Latin-1.
  gsub("^[^(]*[(]|[)] Tj$|\\\\", "", iconv(lines, "latin1", "UTF-8"))
}

expect_labels <- function(x, labels, ...) {
  testthat::expect_equal(setdiff(labels, plotted_text(x, ...)), character())
}

test_that("maps name the classes and the units", {
  expect_labels(
    leukemia, c("case", "control", "x (m)", "Homes"), main = "Homes"
  )
  expect_labels(withr::with_seed(1, sim_csr(rep(3000, 20))), "13 other classes")
})

test_that("heat maps show counts, Z and classes", {
  expect_labels(pielou, c("137", "(112.1)", "Douglas-fir", "Base class"))
  expect_labels(cell_test(pielou), c("4.4*", "-2.3*"), show = "z")
  many <- withr::with_seed(2, sim_csr(c(rep(20, 49), 1)))
  expect_labels(quietly(cell_test(many)), as.character(1:50))
  expect_labels(cell_test(pielou), c("1.22*", "Quotient"))
  expect_labels(cell_test(swamp, null = "shift", nsim = 39), "tested")
  samples <- nnct(transform(swamp, plot = y > 100), by = "plot")
  expect_labels(samples, c("plot", "observed"))
  titles <- sprintf("Pairs of classes (%s)", c("pooled", FALSE, TRUE))
  expect_labels(cell_test(samples, subject = FALSE), titles[1])
  expect_labels(cell_test(samples), titles[-1])
})

test_that("curves and tests are labelled", {
  set.seed(3)
  expect_labels(
    cuzick_edwards_test(leukemia, k = 1:3),
    c("combined", "Median distance to neighbour k (m)", "316")
  )
  expect_labels(
    l_function(swamp, "other", c("other", "black gum"), nsim = 39),
    c("other", "other to black gum", "L(r) - r (m)", "95% global")
  )
  expect_labels(pair_correlation(swamp, r = 0:9), c("all points", "g(r)"))
  expect_labels(diggle_d(leukemia), "case minus control")
})

test_that("a study has a panel for each parameter", {
  set.seed(4)
  sizes <- list(c(20, 20), c(20, 30))
  expect_labels(
    power_study("segregation", sizes, c(1 / 6, 0.3), nsim = 20),
    c("Segregation, s = 1/6", "Segregation, s = 0.3", "T1:5", "20, 30", "Power")
  )
  expect_labels(power_study("csr", sizes, tests = "III", nsim = 20), "Size")
})

test_that("a heat map groups like classes, and one cell cannot wash it out", {
  set.seed(5)
  points <- random_points(rep(60, 12))
  is_odd <- as.integer(points$class) %% 2
  points$x <- points$x + is_odd
  axis_of <- function(...) {
    text <- plotted_text(cell_test(points, nsim = 99, adjust = "max"), ...)
    as.integer(text[1:12])
  }
  expect_length(rle(axis_of() %% 2)$lengths, 2)
  expect_equal(axis_of(group = FALSE), 1:12)
  expect_lt(new_scale(c(130, rnorm(400)), "Z", TRUE)$limit, 10)
})

test_that("a local test is a map, and other graphs have their heat maps", {
  found <- local_test(swamp, "other", k = 10)
  expect_labels(found, c("Hot spots of other", "x (m)"))
  expect_match(plotted_text(found), "^quotient", all = FALSE)
  halves <- local_test(
    transform(swamp, half = y > 100), "other", k = 10, by = "half"
  )
  expect_labels(halves, c("FALSE", "TRUE"))
  expect_labels(nnct(swamp, radius = 3), "Base class")
  expect_labels(nnct(swamp, fixed = "other"), "Base class")
})

test_that("a comparison shows the differences, or one cell's subjects", {
  design <- expand.grid(time = c("t0", "t1", "t2"), plot = 1:5, shift = 0.2)
  plots <- withr::with_seed(6, make_images(design))
  found <- quietly(compare_groups(plots, "image", "time", "plot", 99))
  title <- "in \"%s\" over that in \"t0\""
  expect_labels(found, sprintf(title, c("t1", "t2")))
  expect_labels(found, "Standardised quotient", base = "a")
  expect_labels(found, c("t0", "t2", "b around a"), base = "a", neighbor = "b")
})

test_that("the panels of a comparison list the classes in one order", {
  set.seed(7)
  images <- lapply(1:9, function(i) {
    cbind(random_points(rep(30, 12)), g = i %% 3)
  })
  found <- quietly(compare_groups(images, group = "g", nsim = 19))
  text <- plotted_text(found)
  ends <- which(text == "Standardised quotient")
  expect_length(ends, 2)
  expect_equal(text[ends[1] - 1:24], text[ends[2] - 1:24])
})

caption_of <- function(...) paste(plotted_text(...), collapse = " ")

test_that("every plot of a test names its neighbours, edge rule and null", {
  set.seed(8)
  trial <- compare_groups(make_trial(), "image", "arm", "patient", 99, k = 2)
  says <- function(x, words, ...) expect_match(caption_of(x, ...), words)
  says(nnct(swamp, k = 3), "k = 3\\), no edge correction. Null: random lab")
  says(
    cell_test(swamp, radius = 3, edge = "torus", null = "csr", nsim = 19),
    "\\(stepdown\\).*radius 3 m, with a torus. Null: CSR"
  )
  says(cuzick_edwards_test(leukemia, k = 1:3), "k = 1:3.*Null: random lab")
  says(local_test(swamp, "other", k = 9, tile = 50), "k = 9.*tiles of side 50")
  says(diggle_d(leukemia), "Edge correction: isotropic. Null: random lab")
  says(trial, "k = 2\\), no edge correction. Null: no group")
  says(trial, "k = 2\\), no edge correction. Null: no group", base = "a")
})

test_that("a plot with no finding says so, and one with findings does not", {
  set.seed(9)
  none <- local_test(leukemia, "case", k = 10)
  expect_labels(none, c("none of 203 points stands out", "Hot spots:", "none"))
  some <- local_test(swamp, "other", k = 10)
  expect_labels(
    some, paste(sum(some$p_adjusted <= 0.05), "of 734 points stand out")
  )
  expect_labels(cell_test(leukemia), "No pair stands out")
  expect_no_match(caption_of(cell_test(swamp)), "No pair")
  expect_match(caption_of(cuzick_edwards_test(leukemia)), "no clear finding")
  expect_no_match(
    caption_of(cuzick_edwards_test(leukemia, k = 2:3)), "no clear finding"
  )
  expect_match(caption_of(diggle_d(leukemia, nsim = 39)), "no finding")
})

test_that("several radii give one map, with each cell at its strongest", {
  found <- with_threads(2, compare_groups(
    make_trial(), "image", "arm", "patient", 999, radius = c(0.05, 0.1, 0.4)
  ))
  text <- plotted_text(found)
  expect_equal(sum(text == "Base class"), 1)
  best <- vapply(split(found, paste(found$base, found$neighbor)), \(cell) {
    cell$radius[order(cell$p_adjusted, -abs(cell$statistic))[1]]
  }, 0)
  expect_equal(grep("^r = ", text, value = TRUE), paste("r =", best))
  expect_match(caption_of(found, radius = 0.1), "At radius 0.1\\.")
  expect_no_match(caption_of(found, radius = 0.1), "r = ")
})

test_that("rare classes are drawn last, and like ones are interleaved", {
  drawn <- function(sizes) {
    file <- withr::local_tempfile(fileext = ".pdf")
    points <- withr::with_seed(1, sim_csr(sizes))
    withr::with_pdf(file, plot(points, legend = FALSE), compress = FALSE)
    grep("^0.(000 0.447|835 0.369).* scn", readLines(file), value = TRUE,
         useBytes = TRUE)
  }
  expect_equal(substr(drawn(c(20, 200)), 1, 5), c("0.835", "0.000"))
  expect_equal(substr(drawn(c(200, 20)), 1, 5), c("0.000", "0.835"))
  expect_gt(length(drawn(c(100, 100))), 20)
})

test_that("an observed curve stays inside its frame", {
  g <- pair_correlation(leukemia, r = 0:100 * 20)
  withr::local_pdf(NULL)
  plot(g)
  expect_gte(par("usr")[4], max(g$estimate, na.rm = TRUE))
})

test_that("a plot of several pages says so, with advice that works", {
  withr::local_pdf(NULL)
  plots <- transform(swamp, plot = y %/% 10.01)
  results <- quietly(list(
    l_function(plots, "water tupelo", by = "plot", r = 0:3),
    l_function(swamp, pairs = "all", r = 0:3),
    local_test(plots, "other", k = 5, by = "plot"),
    neighbor_profile(plots, by = "plot")
  ))
  for (x in results) {
    said <- capture_messages(plot(x))
    expect_match(said, "takes 2 pages.*pdf\\(")
    fewer <- eval(str2lang(sub(".*`(.*)`.*", "\\1", said)))
    expect_identical(class(fewer), class(x))
    expect_silent(plot(fewer))
  }
})

test_that("only findings are strongly coloured", {
  fills <- function(x, ...) {
    file <- withr::local_tempfile(fileext = ".pdf")
    withr::with_pdf(file, compress = FALSE, plot(x, ...))
    lines <- readLines(file, warn = FALSE)
    colours <- grep(" scn$", lines, value = TRUE, useBytes = TRUE)
    reds <- as.numeric(sub(" .*", "", colours))
    sum(reds > 0 & reds < 0.75)
  }
  noise <- withr::with_seed(1, cell_test(sim_csr(rep(12, 12)), nsim = 99))
  # The key has its colours in both.
  expect_gt(fills(noise, show = "z"), fills(noise) + 5)
})

test_that("a forest plot has the planned pairs, or else the findings", {
  gums <- c("water tupelo", "black gum")
  planned <- cell_test(swamp, tile = 25, pairs = gums, nsim = 99)
  limits <- sprintf("%.2f", c(planned$quotient, confint(planned)))
  expect_labels(planned, c(
    "black gum around water tupelo",
    sprintf("%s (%s, %s)", limits[1], limits[2], limits[3])
  ))
  expect_match(caption_of(planned), "Crosses are the crude quotients")
  cells <- cell_test(swamp)
  expect_length(
    grep("around", plotted_text(cells, show = "forest")),
    sum(cells$p_adjusted <= 0.05)
  )
  expect_labels(cell_test(leukemia), "No pair stands out", show = "forest")
  expect_refusal(plot(cell_test(pielou), show = "forest"), "no intervals")
  groups <- compare_groups(
    make_trial(), "image", "arm", "patient", 99, class = "class", radius = 0.1,
    pairs = c("a", "b")
  )
  expect_labels(groups, "b around a")
})

test_that("graphical arguments are used, or else refused", {
  withr::local_pdf(NULL)
  groups <- compare_groups(
    make_trial(), "image", "arm", "patient", 99, class = "class", radius = 0.1
  )
  expect_labels(groups, "Figure 2", main = "Figure 2")
  expect_refusal(plot(groups, "a", "b", col = "red"), "does not use `col`")
  expect_refusal(plot(groups, xlab = "x"), "does not use `xlab`")
  expect_refusal(plot(cell_test(swamp), lwd = 2), "does not use `lwd`")
  expect_labels(
    swamp, c("other", "4 other classes"), classes = "other", col = "red"
  )
  key <- class_key(c(a = 1, b = 2, c = 3), col = c(c = "red", a = "blue"))
  expect_equal(key$colours[key$entry], c("blue", "#BBBBBB", "red"))
  expect_refusal(plot(swamp, col = "rouge"), "`col` must be colours")
})

test_that("a survival plot has the hazard ratio and the numbers at risk", {
  needs("survival")
  cohort <- make_cohort(20)
  found <- compare_subjects(
    cohort$cells, "image", survival::Surv(days, dead) ~ age, nsim = 99,
    class = "class", radius = 0.1, subject_data = cohort$clinic
  )
  text <- plotted_text(found, "a", "b")
  expect_true("At risk" %in% text)
  expect_match(
    text, sprintf("Hazard ratio for one sd: %.2f", found$effect[2]), all = FALSE
  )
  expect_match(caption_of(found, "a", "b"), "given age")
})

test_that("names are whole where there is room, and apart where there is not", {
  types <- paste0("cd4_positive_memory_t_cells_", c("cd45ro", "cd45ra", "x"))
  cells <- withr::with_seed(1, cell_test(
    transform(random_points(rep(50, 3)), class = types[class])
  ))
  at_width <- function(width) {
    withr::local_pdf(NULL, width = width)
    fit_labels(types, 0.3 * par("fin")[1])
  }
  expect_equal(at_width(14), types)
  expect_lt(max(nchar(at_width(4))), 20)
  expect_equal(anyDuplicated(at_width(4)), 0)
  file <- withr::local_tempfile()
  withr::with_pdf(file, width = 14, compress = FALSE, useKerning = FALSE, {
    plot(cells, show = "forest")
  })
  whole <- paste(types[1], "around", types[2])
  expect_match(readLines(file), whole, all = FALSE, useBytes = TRUE)
})

test_that("a factor keeps its colours in every field, and takes `col`", {
  niches <- factor(c(1:9, 3:9), 1:9)
  colours <- function(values, col = NULL) {
    key <- label_key(values, col)
    key$colours[key$entry]
  }
  withr::local_pdf(NULL)
  expect_equal(anyDuplicated(colours(niches[1:9])), 0)
  expect_equal(colours(niches[10:16]), colours(niches)[10:16])
  expect_equal(colours(niches[10:16], rainbow(9)), rainbow(9)[3:9])
  expect_equal(colours(niches, c("4" = "red"))[3:4], c("#BBBBBB", "red"))
  near <- neighbor_profile(swamp)
  expect_silent(plot(near, col = c("white", "red")))
  expect_refusal(plot(near, "class", col = "reddish"), "must be colours")
})

test_that("the plot of one pair has a key to the blocks", {
  trial <- transform(make_trial(), lab = c("north", "south")[1 + patient %% 2])
  found <- quietly(
    compare_groups(trial, "image", "arm", "patient", 99, block = "lab")
  )
  expect_labels(found, c("north", "south"), base = "a", neighbor = "b")
})
