# The README's picture. Run from the package's root, with nnct installed.
library(nnct)
png("man/figures/cells.png", width = 620, height = 520, res = 96)
plot(cell_test(swamp))
invisible(dev.off())
