# Measures how often the default tests reject: on random labels, where that
# should be no more often than their level, and on planted effects.
#
#   Rscript calibrate.R [pattern of design names] [output.csv]
#
# Rows of other designs in an existing output file are kept. Needs spdep and
# survival.
library(nnct)

script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
folder <- dirname(gsub("~+~", " ", script, fixed = TRUE))
source(file.path(folder, "calibration-tools.R"))
files <- list.files(file.path(folder, "designs"), full.names = TRUE)
designs <- do.call(c, lapply(files, function(file) source(file)$value))
levels <- c(rate_5 = 0.05, rate_1 = 0.01, rate_01 = 0.001)

# Tests by levels, from the smallest p-value of each test in each run.
rates_of <- function(runs) {
  p <- do.call(rbind, lapply(runs, `[[`, "p"))
  rates <- vapply(levels, function(level) {
    colMeans(!is.na(p) & p <= level)
  }, numeric(ncol(p)))
  matrix(rates, ncol(p), dimnames = list(colnames(p), names(levels)))
}

measure <- function(design) {
  options(nnct.threads = 1, cli.progress_show_after = Inf)
  set.seed(sum(utf8ToInt(design$name)))
  started <- Sys.time()
  draw <- design$make()
  run <- function(times, nsim) {
    lapply(seq_len(times), function(i) {
      suppressMessages(suppressWarnings(design$test(draw(), nsim)))
    })
  }
  default <- run(design$runs, NULL)
  rates <- rates_of(default)
  rows <- data.frame(
    design = design$name, null = design$null, test = rownames(rates),
    simulated = default[[1]]$simulated, runs = design$runs, rates,
    asymptotic = NA * rates, width = NA_real_, ratio = NA_real_
  )
  widths <- do.call(rbind, lapply(default, `[[`, "width"))
  if (!is.null(widths)) rows$width <- apply(widths, 2, median, na.rm = TRUE)
  ratios <- do.call(rbind, lapply(default, `[[`, "ratio"))
  if (!is.null(ratios)) rows$ratio <- colMeans(ratios)
  # Asymptotic runs are cheap, and are the default ones where none is simulated.
  if (design$asymptotic_runs > 0) {
    rates <- rates_of(run(design$asymptotic_runs, 0))
    at <- match(rownames(rates), rows$test)
    rows[at, paste0("asymptotic.", names(levels))] <- rates
    same <- !rows$simulated[at]
    rows[at[same], names(levels)] <- rates[same, ]
    rows$runs[at[same]] <- design$asymptotic_runs
  }
  message(design$name, ": ", format(Sys.time() - started, digits = 2))
  rows
}

arguments <- commandArgs(trailingOnly = TRUE)
names(designs) <- vapply(designs, `[[`, "", "name")
results <- parallel::mclapply(
  designs[grep(c(arguments, ".")[1], names(designs))], measure,
  mc.cores = if (.Platform$OS.type == "unix") 2 else 1, mc.preschedule = FALSE
)
# One design that breaks must not cost the results of the others.
broken <- Filter(Negate(is.data.frame), results)
for (name in names(broken)) message(name, " broke: ", broken[[name]])
results <- do.call(rbind, Filter(is.data.frame, results))
numeric <- vapply(results, is.double, NA)
results[numeric] <- round(results[numeric], 4)
options(width = 160)
print(results, row.names = FALSE)

# One rate in a thousand would pass its bound this far by chance alone.
bounds <- vapply(designs[results$design], `[[`, numeric(3), "bounds")
excess <- Reduce(`|`, Map(function(rate, bound) {
  rate > stats::qbinom(0.999, results$runs, bound) / results$runs + 1e-4
}, results[names(levels)], asplit(bounds, 1)))
# These are there only for comparison.
is_default <- !results$test %in%
  c("plain quotient", "guard speaks", "best of four calls", "without them")
failed <- results[results$null & excess & is_default, ]
cat("\nRates beyond their bounds:", nrow(failed), "\n")
if (nrow(failed) > 0) print(failed, row.names = FALSE)

if (length(arguments) > 1) {
  if (file.exists(arguments[2])) {
    old <- read.csv(arguments[2])
    old[setdiff(names(results), names(old))] <- NA
    kept <- old$design %in% setdiff(names(designs), results$design)
    results <- rbind(old[kept, ], results)
  }
  results <- results[order(match(results$design, names(designs))), ]
  write.csv(results, arguments[2], row.names = FALSE)
}
quit(status = as.integer(nrow(failed) + length(broken) > 0))
