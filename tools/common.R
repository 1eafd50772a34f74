# What tools/install.R and tools/test.R share. Run them from the root.

cores <- max(1, parallel::detectCores(), na.rm = TRUE)
if (!nzchar(Sys.getenv("MAKEFLAGS"))) {
  Sys.setenv(MAKEFLAGS = paste0("-j", min(cores, 4)))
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
# They are used only by root, and only for Debian's own R.
install_from_debian <- function(packages) {
  usable <- nzchar(Sys.which("apt-get")) && R.home() == "/usr/lib/R" &&
    Sys.info()[["effective_user"]] == "root" &&
    "/usr/lib/R/site-library" %in% .libPaths()
  if (!usable) return()
  system2("apt-get", c("update", "-qq"))
  offered <- system2("apt-cache", c("pkgnames", "r-cran-"), stdout = TRUE)
  wanted <- intersect(paste0("r-cran-", tolower(packages)), offered)
  if (length(wanted) == 0) return()
  message("Installing with apt-get: ", toString(wanted))
  system2(
    "apt-get", c("install", "-y", "-qq", "--no-install-recommends", wanted),
    env = "DEBIAN_FRONTEND=noninteractive"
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
  install.packages(packages, Ncpus = min(cores, 4))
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
  # Without GDAL, sf would fail only after its dependencies' long compilation.
  if (.Platform$pkgType == "source" && !nzchar(Sys.which("gdal-config"))) {
    missing <- setdiff(missing, "sf")
  }
  if (length(missing) > 0) install_from_cran(missing)
  repair_knitr()
  failed <- lacking(versions)
  if (!all(failed %in% optional)) stop("Could not install: ", toString(failed))
  if (length(failed) > 0) message("Going on without: ", toString(failed))
}

r_cmd <- function(...) {
  Sys.setenv(R_LIBS = paste(.libPaths(), collapse = .Platform$path.sep))
  if (system2(file.path(R.home("bin"), "R"), c("CMD", shQuote(c(...)))) != 0) {
    stop("R CMD ", ..1, " failed.")
  }
}

# Goes through a tarball, so that no stale object file gets in.
build_and_install <- function(library, ...) {
  root <- getwd()
  folder <- tempfile()
  dir.create(folder)
  setwd(folder)
  on.exit(setwd(root))
  r_cmd("build", ..., root)
  r_cmd("INSTALL", paste0("--library=", library), Sys.glob("nnct_*.tar.gz"))
}
