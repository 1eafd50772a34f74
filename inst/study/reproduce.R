# Reruns the size and power study of Ceyhan (2008) at 10,000 replicates, prints
# our rates beside the published ones, and draws the paper's figures.
#
#   Rscript reproduce.R [figures.pdf]
library(nnct)

set.seed(2008)
options(width = 120)
nsim <- 10000
started <- Sys.time()

size_designs <- list(
  c(10, 10), c(10, 30), c(10, 50), c(30, 10), c(30, 30), c(30, 50), c(50, 10),
  c(50, 30), c(50, 50), c(50, 100), c(100, 50), c(100, 100)
)
power_designs <- size_designs[c(1:3, 5, 6, 9)]
# The paper leaves out the power of Pielou's test, which is liberal.
power_tests <- c(
  "dixon", "I", "II", "III", "pielou_mc", paste0("T", 1:5), paste0("T1:", 2:5)
)
studies <- list(
  csr = power_study("csr", size_designs, nsim = nsim),
  labels = power_study("labels", size_designs, 1:3, nsim = nsim),
  segregation = power_study(
    "segregation", power_designs, 1 / c(6, 4, 3), power_tests, nsim
  ),
  association = power_study(
    "association", power_designs, 1 / c(4, 7, 10), power_tests, nsim
  )
)
rates <- do.call(rbind, lapply(studies, as.data.frame))

published <- read.csv(
  system.file("published", "rejection-rates.csv", package = "nnct")
)
published$parameter <- 1 / as.numeric(sub("1/", "", published$parameter))
key <- function(rows) {
  paste(rows$pattern, signif(rows$parameter, 6), rows$n1, rows$n2, rows$test)
}
rates$published <- published$rate[match(key(rates), key(published))]
rates$z <- with(
  rates, (rate - published) / sqrt(se^2 + published * (1 - published) / 10000)
)

print_table <- function(rows) {
  cat("\n", rows$pattern[1], " ", sep = "")
  if (!is.na(rows$parameter[1])) cat(signif(rows$parameter[1], 3))
  cells <- paste0(
    sprintf("%.4f", rows$rate),
    ifelse(rows$flag %in% c("", NA), " ", substr(rows$flag, 1, 1)),
    ifelse(is.na(rows$published), "", sprintf("(%.4f)", rows$published))
  )
  labels <- list(unique(paste0(rows$n1, ", ", rows$n2)), unique(rows$test))
  cat("\n")
  print(noquote(
    matrix(cells, length(labels[[1]]), byrow = TRUE, dimnames = labels)
  ))
}
cat("Rejection rates: ours (published). c: conservative, l: liberal.\n")
setting <- paste(rates$pattern, rates$parameter)
for (rows in split(rates, factor(setting, unique(setting)))) print_table(rows)

compared <- rates[!is.na(rates$published), ]
cat(
  "\n", sum(abs(compared$z) <= 4), " of ", nrow(published), " published rates ",
  "are within four standard errors of ours. The furthest:\n",
  sep = ""
)
print(
  head(compared[order(-abs(compared$z)), ], 5), row.names = FALSE, digits = 3
)

cat("\nThe appendix: Pielou's statistic under CSR.\n")
appendix_designs <- c(size_designs[c(1:3, 5, 6, 9, 12)], list(c(200, 200)))
corrections <- lapply(appendix_designs, pielou_correction, nsim = nsim)
appendix <- data.frame(
  sizes = vapply(appendix_designs, toString, ""),
  do.call(rbind, lapply(corrections, as.data.frame))[1:4],
  published_mean = c(1.793, 1.647, 1.575, 1.654, 1.653, 1.647, 1.646, 1.628),
  published_variance = c(5.698, 4.233, 4.481, 5.201, 5.237, 5.328, 5.304, 5.409)
)
print(appendix, row.names = FALSE, digits = 3)
cat("Published for large samples: location -0.013, scale 1.643.\n")

figures <- c(commandArgs(trailingOnly = TRUE), "size-and-power.pdf")[1]
pdf(figures, width = 11, height = 9)
for (study in studies) plot(study)
par(mfrow = c(3, 3))
for (case in 1:3) {
  plot(sim_layout(c(100, 100), case), main = paste("Case", case))
}
for (s in c(6, 4, 3)) {
  plot(sim_segregation(c(100, 100), 1 / s), main = paste0("s = 1/", s))
}
for (r in c(4, 7, 10)) {
  plot(sim_association(c(20, 100), 1 / r), main = paste0("r = 1/", r))
}
par(mfrow = c(3, 3))
for (correction in corrections) {
  plot(
    density(correction$statistics, from = 0, to = 10),
    main = toString(correction$sizes), ylim = c(0, 0.8),
    xlab = "Pielou's statistic (dashed: chi-squared, 1 df)"
  )
  curve(dchisq(x, 1), 0.01, 10, add = TRUE, lty = 2)
}
invisible(dev.off())

cat(
  "\nThe figures are in ", figures, ". The run took ",
  round(as.numeric(Sys.time() - started, units = "secs")), " s.\n",
  sep = ""
)
