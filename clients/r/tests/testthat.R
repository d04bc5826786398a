library(testthat)
library(switchyard)

test_check("switchyard")
