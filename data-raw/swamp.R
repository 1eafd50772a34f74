# The Savannah River plot of Good and Whipple (1982), from the dixon package.
# Run from the package's root, with nnct and dixon installed.
source_data <- new.env()
utils::data("swamp", package = "dixon", envir = source_data)
trees <- source_data$swamp
species <- c(
  NX = "water tupelo", NS = "black gum", FX = "Carolina ash",
  TD = "bald cypress", OT = "other"
)
trees$sp <- factor(trees$sp, names(species), species)
swamp <- nnct::as_pattern(trees, window = c(0, 50, 0, 200), units = "m")
save(swamp, file = "data/swamp.rda", compress = "xz")
