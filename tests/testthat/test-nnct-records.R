constructors <- mget(
  paste0("new_", c(
    "null", "options", "points", "study", "shared", "job", "design", "info"
  )),
  asNamespace("nnct")
)
names(constructors) <- sub("new_", "", names(constructors))

# Each `record$field` in some code, as "record field".
fields_in <- function(code) {
  if (!is.call(code)) return(NULL)
  own <- NULL
  if (identical(code[[1]], quote(`$`))) {
    holder <- code[[2]]
    if (is.call(holder) && identical(holder[[1]], quote(`$`))) {
      # Of a chain, only the study holds other records.
      holder <- if (identical(holder[[2]], quote(study))) holder[[3]]
    }
    if (is.name(holder)) own <- paste(holder, deparse(code[[3]]))
  }
  c(own, unlist(lapply(as.list(code), fields_in)))
}

test_that("no function reads or sets a field that its constructor lacks", {
  functions <- Filter(is.function, as.list(asNamespace("nnct")))
  used <- unique(unlist(lapply(lapply(functions, body), fields_in)))
  for (name in names(constructors)) {
    own <- sub(".* ", "", grep(paste0("^", name, " "), used, value = TRUE))
    expect_gt(length(own), 2)
    unknown <- setdiff(own, names(formals(constructors[[name]])))
    expect_equal(unknown, character(), label = name)
  }
})

test_that("the records of a call have only their constructors' fields", {
  trial <- make_trial()
  cohort <- read_cohort(
    trial, list(by = "image", tile = 0.5, radius = 1:2 / 10), "compare_groups",
    list(group = "arm", subject = "patient"), NULL, NULL, NULL
  )
  study <- cohort$study
  result <- quietly(compare_groups(trial, "image", "arm", "patient", 19))
  records <- list(
    study = study, points = study$points, shared = study$shared,
    design = cohort$design,
    job = prepare_sample(study$samples[[1]], study$shared),
    info = attr(result, "info"), null = null_of(attr(result, "info")),
    options = with_adjustment(new_options(), nnct(swamp)),
    request = table_request("cells"), table = nnct(swamp, tile = 20),
    table = quietly(
      read_tables(swamp, list(radius = 1:2), "cell_test", "shift")
    )$table
  )
  for (i in seq_along(records)) {
    allowed <- names(formals(paste0("new_", names(records)[i])))
    expect_equal(setdiff(names(records[[i]]), allowed), character())
  }
})
