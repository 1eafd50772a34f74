# Settings that all the vignettes share.
library(nnct)
options(width = 80)
litedown::reactor(
  print = NA, fig.width = 7, fig.height = 4.5, dev.args = list(res = 90)
)

# Writes a data frame as a Markdown table, in a chunk with results = "asis".
show_table <- function(rows) {
  line <- function(cells) cat("|", paste(cells, collapse = " | "), "|\n")
  cat("\n")
  line(names(rows))
  line(rep("---", ncol(rows)))
  for (i in seq_len(nrow(rows))) line(vapply(rows[i, ], format, ""))
  cat("\n")
}
