# The North Humberside data of Cuzick and Edwards (1990), from spatstat.data.
# Run from the package's root, with nnct and spatstat.data installed.
homes <- spatstat.data::humberside
in_metres <- function(points) data.frame(x = 100 * points$x, y = 100 * points$y)
leukemia <- nnct::as_pattern(
  in_metres(homes),
  class = homes$marks, window = lapply(homes$window$bdry, in_metres),
  units = "m"
)
save(leukemia, file = "data/leukemia.rda", compress = "xz")
