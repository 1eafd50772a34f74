#' Which null? What a test takes for chance
#'
#' @description
#' Every test compares your map with maps that could have arisen by chance. The
#' *null* says how those are made. It decides which question is answered, and it
#' can even decide the sign of a result, so choose it before you look.
#'
#' | `null` | what it keeps | what it breaks |
#' | --- | --- | --- |
#' | `"labels"` | the locations | which point has which class |
#' | `"shift"` | each class's own pattern | how the classes lie to each other |
#' | `"csr"` | the number in each class | all clumping and spacing |
#'
#' @section Random labelling:
#' `null = "labels"` shuffles the classes over the mapped points. Use it when
#' the points were there first and the labels came later, as when trees die or
#' people fall ill. Use it also to ask whether a class keeps to itself. It is
#' the default of every function but K, L and the pair correlation.
#'
#' It is wrong for asking whether two clumped species avoid each other. A class
#' that grows in clumps is short of every other class for that reason alone.
#'
#' @section Random labelling among like points:
#' Classes that like the same ground, and people who share a risk, are found
#' together whether or not they affect each other. To allow for such
#' confounding, restrict the shuffle. These arguments work alone or together.
#' Neighbours are still found across the whole map.
#'
#' | argument | labels are shuffled | for example |
#' | --- | --- | --- |
#' | `covariates` | among points that are alike | elevation, age |
#' | `strata` | within the values of a column | compartment, matched set |
#' | `tile` | within squares of this side | an unmeasured habitat |
#' | `fixed` | among the other classes only | tumour cells, a source |
#'
#' With `covariates`, the labels move within sets of points that are alike in
#' whatever tells the classes apart. A set has 8 to 15 points, and more where
#' the classes clump, so that the clumps are not put down to the covariates.
#' Curved effects and the products of two covariates are allowed for, and `age`
#' gives the same result as `log(age)`. The sets lie within each sample, and
#' within any `strata`. The p-values are close to exact. With the other three
#' they are exact, although a Z score may be off by up to a tenth.
#'
#' Any smooth covariate coincides with some of the clumps, and takes up a part
#' of their quotient. So give only those that you have a reason to suspect.
#'
#' Do not cut a measurement into `strata`. Wide bins leave some of its effect in
#' place, and narrow ones leave no label free to move.
#'
#' Trees that die where it is crowded have more neighbours of every kind. To
#' allow for that, give the total count from [neighbor_profile()] as a
#' covariate.
#'
#' No adjustment can allow for what was not measured. And it is wrong to allow
#' for a covariate that the pattern itself causes. If a tree is small because
#' its neighbours shade it, allowing for its size hides their effect.
#'
#' @section Shifts:
#' `null = "shift"` slides each class across the map as a whole, which keeps its
#' clumps. It is also known as a toroidal shift, or torus translation. Use it to
#' ask whether classes attract or avoid each other, when each took its own
#' places, as species do. Classes in `fixed` stay put. Shifts need planar
#' points, and do not test a class against itself.
#'
#' Shifts are wrong for labels that came later. Dead and living trees grew in
#' the same clumps, so shifts report that they attract each other.
#'
#' Ground that all classes avoid, such as a lake or a tear in the tissue, raises
#' every count. [cell_test()] and [segregation_test()] estimate that from the
#' other pairs. With only two classes there are none, and the curves use none,
#' so the lake looks like attraction. Those calls therefore need a `window`.
#' Give the true outline, with its holes.
#'
#' With `covariates`, each class takes its habitat with it when it is shifted,
#' and the expected count allows for the overlap of the habitats. The ground
#' between the points gets its covariates from the nearest points. So give
#' covariates of the ground, and not of the individual, such as a tree's size.
#' One that differs between points at the same location is refused. Under
#' shifts, `strata` are a covariate like any other.
#'
#' @section Complete spatial randomness:
#' `null = "csr"` scatters new points uniformly over the window. It is the
#' default of K, L and the pair correlation. Use it to ask whether points are
#' clumped or evenly spaced at all.
#'
#' It is wrong for a question about the classes in a patchy forest or a town.
#' Their curves will reject it whatever the classes do.
#'
#' @section Which function takes what:
#' Here "restricted" stands for `covariates`, `strata`, `tile` and `fixed` under
#' random labelling, and "habitat" for shifts with `covariates` or `strata`.
#' "Radii" are several values of `radius`, or `radius = "auto"`.
#'
#' | function | csr | shift | restricted | habitat | radii |
#' | --- | --- | --- | --- | --- | --- |
#' | [cell_test()] | yes | yes | yes | yes | yes |
#' | [segregation_test()] | yes | yes | yes | yes | yes |
#' | [class_test()] | yes | no | yes | no | no |
#' | [symmetry_test()] | yes | no | no | no | no |
#' | [`summary()`][summary.nnct] | yes | no | yes | no | no |
#' | [nnct()] | no | no | yes | no | no |
#' | [k_function()] | yes | yes | yes | no | no |
#' | [l_function()] | yes | yes | yes | no | no |
#' | [pair_correlation()] | yes | yes | yes | no | no |
#' | [cuzick_edwards_test()] | no | no | yes | no | no |
#' | [diggle_d()] | no | no | yes | no | no |
#' | [local_test()] | no | no | yes | no | no |
#' | [compare_groups()] | no | no | yes | no | yes |
#' | [compare_subjects()] | no | no | yes | no | yes |
#' | [sim_labels()] | no | no | yes | no | no |
#'
#' The two comparisons use the null only for each sample's expected counts.
#' Their p-values come from permuting the subjects.
#'
#' Shifts and CSR move the points, so they cannot use your own `graph`. CSR
#' takes no restriction, and shifts take no `tile`.
#'
#' @references
#' Ceyhan, E. (2008) *New Tests of Spatial Segregation Based on Nearest Neighbor
#' Contingency Tables*. Technical Report KU-EC-08-6, Koç University.
#'
#' Lotwick, H. W. and Silverman, B. W. (1982) Methods for analysing spatial
#' processes of several types of points. *Journal of the Royal Statistical
#' Society B* 44, 406-413. \doi{10.1111/j.2517-6161.1982.tb01221.x}
#' @seealso `vignette("power", package = "nnct")`, for how well the p-values of
#'   each null hold
#' @examples
#' # Under random labelling, black gums and Carolina ashes seem to keep apart.
#' # That is no more than their own clumping explains.
#' pair <- c("black gum", "Carolina ash")
#' set.seed(1)
#' cell_test(swamp, radius = 3, pairs = pair)
#' cell_test(swamp, radius = 3, pairs = pair, null = "shift")
#' @concept null model
#' @concept null hypothesis
#' @concept random labelling
#' @concept random labeling
#' @concept toroidal shift
#' @concept torus translation
#' @concept complete spatial randomness
#' @concept habitat
#' @concept confounding
#' @concept confounder
#' @concept covariates
#' @name nulls
NULL
