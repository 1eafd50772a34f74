# Spreading tasks over the workers of a future plan.

# 0 when no plan is set, or a sequential one.
future_workers <- function() {
  if (!isNamespaceLoaded("future") || inherits(future::plan(), "sequential")) {
    return(0)
  }
  # A cluster scheduler reports infinitely many.
  min(future::nbrOfWorkers(), 1000)
}

on_one_thread <- function(tasks, work, arguments) {
  previous <- options(nnct.threads = 1)
  on.exit(options(previous))
  lapply(tasks, function(task) do.call(work, c(list(task), arguments)))
}

# The call holds its values and no names, so the user's globals cannot clash.
on_workers <- function(tasks, work, arguments, needs, workers) {
  count <- length(tasks)
  worker <- ceiling(seq_len(count) * min(workers, count) / count)
  futures <- lapply(split(tasks, worker), function(own) {
    future::future(
      as.call(list(on_one_thread, own, work, arguments)),
      substitute = FALSE, globals = needs$globals, packages = needs$packages,
      seed = NULL
    )
  })
  do.call(c, unname(future::value(futures)))
}

# For `work` that hands a whole batch of tasks to C++, which shares it among its
# threads. `join` takes the results of the batches.
in_batches <- function(tasks, label, work, ..., workers = future_workers(),
                       join = c) {
  if (workers == 0) return(work(tasks, ...))
  batch <- ceiling(seq_along(tasks) * workers / length(tasks))
  batches <- unname(split(tasks, batch))
  do.call(join, spread(batches, label, work, ..., workers = workers))
}

# lapply() with progress. A task that simulates must carry its own seed. Workers
# also get the objects and packages that `user_function` needs.
spread <- function(tasks, label, work, ..., user_function = NULL,
                   workers = future_workers()) {
  needs <- if (workers > 0) {
    future::getGlobalsAndPackages(quote(user_function), environment())
  }
  # Progress is known only between rounds, and a round waits for its slowest
  # worker. About five rounds keep both in bounds.
  per_round <- if (workers == 0) {
    ceiling(length(tasks) / 100)
  } else {
    workers * ceiling(length(tasks) / (5 * workers))
  }
  rounds <- split(seq_along(tasks), (seq_along(tasks) - 1) %/% per_round)
  progress <- progress_bar(label)
  results <- vector("list", length(tasks))
  for (round in rounds) {
    results[round] <- if (workers == 0) {
      lapply(tasks[round], work, ...)
    } else {
      keeping_random_state(
        on_workers(tasks[round], work, list(...), needs, workers)
      )
    }
    progress(max(round) / length(tasks))
  }
  stats::setNames(results, names(tasks))
}
