#' Pielou's Douglas-firs and ponderosa pines
#'
#' The nearest neighbour table of 160 Douglas-firs and 68 ponderosa pines in
#' British Columbia, as [as_nnct()] would give it. No coordinates exist, so the
#' tests cannot simulate.
#'
#' @format An [nnct], with Q = 162 and R = 134.
#' @source Mapped by E. C. Pielou. The table is as printed in Ceyhan (2008).
#' @references Pielou, E. C. (1961) Segregation and symmetry in two-species
#'   populations as studied by nearest-neighbour relationships. *Journal of
#'   Ecology* 49, 255-269.
#' @examples
#' summary(pielou)
"pielou"

#' Trees in a Savannah River swamp
#'
#' All 734 stems of 4.5 cm diameter or more in a plot of 50 by 200 m in South
#' Carolina, mapped to 0.1 m.
#'
#' @format A pattern (see [as_pattern()]) with its window. `x` and `y` are in
#'   metres. `class` is "water tupelo" (215 stems), "black gum" (205), "Carolina
#'   ash" (156), "bald cypress" (98) or "other" (60).
#' @source Bill Good set up the plot. Rebecca Sharitz and her colleagues at the
#'   Savannah River Ecology Laboratory maintained and resampled it. The data
#'   come from the CRAN package dixon, in its row order.
#' @references
#' Good, B. J. and Whipple, S. A. (1982) Tree spatial patterns: South Carolina
#' bottomland and swamp forests. *Bulletin of the Torrey Botanical Club* 109,
#' 529-536.
#'
#' Dixon, P. M. (2002) Nearest-neighbor contingency table analysis of spatial
#' segregation for several species. *Ecoscience* 9, 142-151.
#' \doi{10.1080/11956860.2002.11682700}
#' @examples
#' plot(swamp)
"swamp"

#' Childhood leukemia in North Humberside
#'
#' The homes of 62 children diagnosed with leukemia or lymphoma, and of 141
#' controls drawn from the birth register, mapped to 100 m. The window is an
#' approximate outline of the region.
#'
#' The survival package has a data set of the same name, which hides this one if
#' it is attached later. Write `nnct::leukemia` to be sure of these data.
#'
#' @format A pattern (see [as_pattern()]) with a polygonal window. `x` and `y`
#'   are in metres, and `class` is "case" or "control".
#' @source Collected by Ray Cartwright and Freda Alexander, and published by
#'   Cuzick and Edwards (1990). The data are `humberside` of the CRAN package
#'   spatstat.data, in its row order, with the outline that Adrian Baddeley
#'   digitised.
#' @inherit cuzick_edwards_test references
#' @examples
#' plot(nnct::leukemia)
"leukemia"
