# What tools/install.R and tools/test.R share. Run them from the root.

cores <- min(4, max(1, parallel::detectCores(), na.rm = TRUE))
if (!nzchar(Sys.getenv("MAKEFLAGS"))) {
  Sys.setenv(MAKEFLAGS = paste0("-j", cores))
}

# Holds the log, and the compiled code for the next command to reuse.
build_folder <- file.path(getwd(), ".build")
dir.create(build_folder, showWarnings = FALSE)
invisible(file.create(file.path(build_folder, "log")))

# Debugging symbols would take a third of the compiler's time.
local({
  own <- tools::makevars_user()
  flags <- paste0("CXX", c("", 11, 14, 17), "FLAGS += -g0")
  makevars <- file.path(build_folder, "Makevars")
  writeLines(c(if (length(own) > 0) readLines(own), flags), makevars)
  Sys.setenv(R_MAKEVARS_USER = makevars)
})

# Shows one line for a command, and its output only if it fails.
step <- function(label, command, arguments, must_pass = TRUE) {
  cat(label, "... ")
  log <- file.path(build_folder, "step.log")
  Sys.setenv(R_LIBS = paste(.libPaths(), collapse = .Platform$path.sep))
  started <- Sys.time()
  status <- system2(command, shQuote(arguments), stdout = log, stderr = log)
  output <- readLines(log, warn = FALSE)
  cat(
    label, output, file = file.path(build_folder, "log"), sep = "\n",
    append = TRUE
  )
  seconds <- round(as.numeric(Sys.time() - started, units = "secs"))
  cat(if (status == 0) paste(seconds, "s") else "failed", "\n", sep = "")
  if (status != 0 && must_pass) {
    writeLines(output)
    stop(label, " failed.", call. = FALSE)
  }
}

r_step <- function(label, code, ...) {
  script <- file.path(build_folder, "step.R")
  writeLines(deparse(code), script)
  step(label, file.path(R.home("bin"), "Rscript"), script, ...)
}

# The least version of each package in these fields of DESCRIPTION.
declared <- function(fields) {
  entries <- trimws(unlist(strsplit(read.dcf("DESCRIPTION", fields), ",")))
  versions <- sub(".*>= *(.*)[)]", "\\1", entries)
  versions[versions == entries] <- "0.0"
  setNames(versions, sub("[ (].*", "", entries))
}

lacking <- function(versions) {
  present <- mapply(function(package, version) {
    nzchar(system.file(package = package)) && packageVersion(package) >= version
  }, names(versions), versions)
  unique(names(versions)[!present])
}

# Debian's packages come built, and bring the system libraries that sf needs.
# They are used only by root, only for Debian's own R, and not with --no-apt.
install_from_debian <- function(packages) {
  usable <- nzchar(Sys.which("apt-get")) && R.home() == "/usr/lib/R" &&
    Sys.info()[["effective_user"]] == "root" &&
    "/usr/lib/R/site-library" %in% .libPaths()
  if (!usable || "--no-apt" %in% commandArgs(trailingOnly = TRUE)) return()
  Sys.setenv(DEBIAN_FRONTEND = "noninteractive")
  step("Listing Debian's packages", "apt-get", "update", must_pass = FALSE)
  offered <- system2("apt-cache", c("pkgnames", "r-"), stdout = TRUE)
  names <- outer(c("r-cran-", "r-bioc-"), tolower(packages), paste0)
  wanted <- intersect(names, offered)
  if (length(wanted) == 0) return()
  step(
    paste("Installing", length(wanted), "of them with apt-get"), "apt-get",
    c("install", "-y", "--no-install-recommends", wanted),
    must_pass = FALSE
  )
}

use_writable_library <- function() {
  if (file.access(.libPaths()[1], 2) == 0) return()
  personal <- strsplit(Sys.getenv("R_LIBS_USER"), .Platform$path.sep)[[1]][1]
  dir.create(personal, recursive = TRUE, showWarnings = FALSE)
  .libPaths(c(personal, .libPaths()))
}

install_from_cran <- function(packages) {
  if ("@CRAN@" %in% getOption("repos", "@CRAN@")) chooseCRANmirror(ind = 1)
  # testthat needs fs, which otherwise asks for the system's libuv.
  Sys.setenv(USE_BUNDLED_LIBUV = "1")
  r_step(
    paste("Installing from CRAN:", toString(packages)),
    bquote(
      install.packages(
        .(packages), repos = .(getOption("repos")), Ncpus = .(cores)
      )
    ),
    must_pass = FALSE
  )
}

# litedown may bring a newer xfun, which an older knitr cannot load.
repair_knitr <- function() {
  if (!nzchar(system.file(package = "knitr"))) return()
  check <- c("-e", shQuote("invisible(loadNamespace('knitr'))"))
  rscript <- file.path(R.home("bin"), "Rscript")
  if (system2(rscript, check, stderr = FALSE) != 0) install_from_cran("knitr")
}

# `helpers` are indirect dependencies that take long to compile.
provide <- function(versions, optional = character(), helpers = character()) {
  use_writable_library()
  if (length(lacking(versions)) > 0) {
    install_from_debian(c(lacking(versions), helpers))
  }
  missing <- lacking(versions)
  # Without GDAL, these would fail only after a long compilation.
  if (.Platform$pkgType == "source" && !nzchar(Sys.which("gdal-config"))) {
    missing <- setdiff(missing, c("sf", "spdep", "units", "SeuratObject"))
  }
  # These are not on CRAN.
  missing <- setdiff(missing, c("S4Vectors", "SingleCellExperiment"))
  if (length(missing) > 0) install_from_cran(missing)
  repair_knitr()
  failed <- lacking(versions)
  if (!all(failed %in% optional)) {
    writeLines(readLines(file.path(build_folder, "log")))
    needed <- setdiff(failed, optional)
    stop("Could not install: ", toString(needed), call. = FALSE)
  }
  if (length(failed) > 0) message("Going on without: ", toString(failed))
}

# Copies the package to the build folder. The compiled code there stays only if
# no source file, header or tool has changed, so that nothing stale gets in.
copy_package <- function() {
  copy <- file.path(build_folder, "nnct")
  sources <- list.files(
    "src", "[.](cpp|h)$|^Makevars", recursive = TRUE, full.names = TRUE
  )
  linked <- lapply(names(declared("LinkingTo")), packageVersion)
  key <- c(
    tools::md5sum(c(sources, Sys.getenv("R_MAKEVARS_USER"))), sources,
    R.version.string, vapply(linked, format, "")
  )
  key_file <- file.path(build_folder, "key")
  if (!file.exists(key_file) || !identical(readLines(key_file), unname(key))) {
    unlink(copy, recursive = TRUE)
    for (folder in unique(file.path(copy, dirname(sources)))) {
      dir.create(folder, recursive = TRUE, showWarnings = FALSE)
    }
    file.copy(sources, file.path(copy, sources))
    writeLines(key, key_file)
  }
  parts <- c(
    "DESCRIPTION", "NAMESPACE", "NEWS.md", "R", "data", "inst", "man",
    "vignettes"
  )
  unlink(file.path(copy, parts), recursive = TRUE)
  file.copy(parts, copy, recursive = TRUE)
  copy
}

install_copy <- function(label, copy, library) {
  step(
    label, file.path(R.home("bin"), "R"),
    c("CMD", "INSTALL", paste0("--library=", library), copy)
  )
}

# The vignettes need the package, so they join it in a second, quick install.
add_vignettes <- function(copy, library) {
  r_step("Building the vignettes", bquote(tools::buildVignettes(dir = .(copy))))
  doc <- file.path(copy, "inst", "doc")
  dir.create(doc)
  file.copy(dir(file.path(copy, "vignettes"), full.names = TRUE), doc)
  install_copy("Installing them", copy, library)
}
