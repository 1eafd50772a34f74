# Times nnct beside its peers, on 2 threads, after checking that they agree.
#
#   Rscript run.R [pattern of job names] [output.csv]
#
# Needs dbscan, dixon, FNN, nabor, RANN, splancs, spatstat, SeuratObject and
# survival. Each job runs in a fresh R, so that its peak memory is its own.
library(nnct)

script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
script <- gsub("~+~", " ", script, fixed = TRUE)
jobs <- source(file.path(dirname(script), "jobs.R"))$value

# The most that this process has held, data and R included. Linux only.
peak_megabytes <- function() {
  if (!file.exists("/proc/self/status")) return(NA_real_)
  line <- grep("^VmHWM", readLines("/proc/self/status"), value = TRUE)
  as.numeric(gsub("\\D", "", line)) / 1024
}

# Quick calls are repeated, to rise above the clock's resolution.
seconds_of <- function(work) {
  gc()
  start <- Sys.time()
  calls <- 0
  repeat {
    work()
    calls <- calls + 1
    elapsed <- as.numeric(Sys.time() - start, units = "secs")
    if (elapsed > 0.3) return(elapsed / calls)
  }
}

measure <- function(job) {
  options(nnct.threads = 2, cli.progress_show_after = Inf)
  set.seed(1)
  parts <- job$make()
  ours <- parts[["ours"]]
  peer <- parts[["peer"]]
  result <- ours()
  memory <- peak_megabytes()
  checked <- !is.null(peer) && !is.null(parts$agree)
  if (checked && !parts$agree(result, peer())) {
    stop("The answers differ in the job: ", job$name)
  }
  rm(result)
  # The two take turns, so that a busy spell of the machine slows both.
  times <- NULL
  for (turn in 1:5) {
    if (sum(times, na.rm = TRUE) > 6) break
    times <- rbind(
      times, c(seconds_of(ours), if (is.null(peer)) NA else seconds_of(peer))
    )
  }
  counts <- c(max(1, parts$ours_count), max(1, parts$peer_count))
  medians <- apply(times, 2, median) / counts
  data.frame(
    job = job$name, peer = job$peer, seconds = medians[1],
    peer_seconds = medians[2], ratio = medians[2] / medians[1],
    peak_mb = memory, answers_checked = checked
  )
}

measure_apart <- function(index) {
  message(jobs[[index]]$name)
  file <- tempfile()
  arguments <- shQuote(c(script, "--job", index, file))
  if (system2(file.path(R.home("bin"), "Rscript"), arguments) != 0) {
    warning("The job failed: ", jobs[[index]]$name, immediate. = TRUE)
    return(NULL)
  }
  readRDS(file)
}

arguments <- commandArgs(trailingOnly = TRUE)
if (identical(arguments[1], "--job")) {
  saveRDS(measure(jobs[[as.integer(arguments[2])]]), arguments[3])
} else {
  chosen <- grep(c(arguments, ".")[1], vapply(jobs, `[[`, "", "name"))
  results <- do.call(rbind, lapply(chosen, measure_apart))
  numeric <- vapply(results, is.numeric, NA)
  results[numeric] <- signif(results[numeric], 3)
  options(width = 150, scipen = 5)
  print(results, row.names = FALSE, right = FALSE)
  if (length(arguments) > 1) write.csv(results, arguments[2], row.names = FALSE)
  quit(status = as.integer(nrow(results) < length(chosen)))
}
