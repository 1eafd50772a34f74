# Pielou's (1961) table, Q and R, as printed in Ceyhan (2008).
# Run from the package's root, with nnct installed.
counts <- rbind("Douglas-fir" = c(137, 23), "ponderosa pine" = c(38, 30))
pielou <- nnct::as_nnct(counts, Q = 162, R = 134)
save(pielou, file = "data/pielou.rda", compress = "xz")
