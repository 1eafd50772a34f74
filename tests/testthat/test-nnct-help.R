help_pages <- tools::Rd_db("nnct")

parts_tagged <- function(page, tag) {
  if (identical(attr(page, "Rd_tag"), tag)) return(list(page))
  if (is.list(page)) do.call(c, lapply(page, parts_tagged, tag))
}

# The table of a help page that has this first heading, as a matrix of text.
help_table <- function(topic, heading) {
  page <- help_pages[[paste0(topic, ".Rd")]]
  for (table in parts_tagged(page, "\\tabular")) {
    tags <- vapply(table[[2]], attr, "", "Rd_tag")
    text <- vapply(table[[2]], \(part) paste(unlist(part), collapse = ""), "")
    cell <- cumsum(tags %in% c("\\tab", "\\cr"))
    cells <- tapply(text, cell, paste, collapse = "")
    rows <- sum(tags == "\\cr")
    cells <- matrix(trimws(head(cells, -1)), rows, byrow = TRUE)
    if (cells[1, 1] == heading) {
      return(`colnames<-`(cells[-1, ], cells[1, ]))
    }
  }
}

test_that("the help's table of options is that of the code", {
  table <- help_table("nulls", "function")
  verbs <- sub("()", "", table[, "function"], fixed = TRUE)
  known <- lapply(combinations, `[[`, "verbs")
  expect_setequal(verbs, unlist(known, use.names = FALSE))
  for (option in colnames(table)[-1]) {
    expect_setequal(
      verbs[table[, option] == "yes"], unname(combinations[[option]]$verbs)
    )
  }
})

test_that("each call in the table of questions runs without a warning", {
  needs("survival")
  withr::local_seed(1)
  trees <- swamp[swamp$class != "other", ]
  trees$elevation <- sin(trees$y / 30)
  trees$dead <- runif(nrow(trees)) < 0.3
  people <- nnct::leukemia
  people$age <- runif(nrow(people), 1, 15)
  cells <- make_images(data.frame(
    patient = 1:10, arm = c("old", "new"), days = rexp(10), dead = TRUE,
    shift = 0.1
  ))
  cells$class <- ifelse(runif(nrow(cells)) < 0.3, "c", paste(cells$class))
  calls <- setdiff(help_table("nnct-package", "your question")[, 2], "")
  expect_gt(length(calls), 10)
  for (call in calls) {
    expect_warning(suppressMessages(eval(str2lang(call))), NA, info = call)
  }
})

test_that("help.search() finds the words of each field, in both spellings", {
  pages <- c(
    colocalisation = "cell_test", colocalization = "cell_test",
    "neighbourhood enrichment" = "cell_test",
    "neighborhood enrichment" = "cell_test", "toroidal shift" = "nulls",
    "case-control" = "cuzick_edwards_test", habitat = "nulls",
    confounding = "nulls"
  )
  for (words in names(pages)) {
    found <- utils::help.search(words, package = "nnct", agrep = FALSE)
    expect_true(pages[[words]] %in% found$matches$Name, info = words)
  }
})

test_that("no help page sends its reader to itself", {
  for (page in help_pages) {
    own <- unlist(parts_tagged(page, "\\alias"))
    targets <- lapply(parts_tagged(page, "\\link"), function(link) {
      sub("^=", "", unlist(attr(link, "Rd_option") %||% link))
    })
    expect_identical(intersect(own, unlist(targets)), character())
  }
})
