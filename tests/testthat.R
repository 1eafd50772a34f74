library(testthat)
library(nnct)

test_check("nnct")
