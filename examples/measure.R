# A statistic of your own, for switchyard compare --exec. It needs jsonlite.
# Each line of input is a graph. Answer each with one line of JSON, and flush.

input <- file("stdin", "r")
while (length(line <- readLines(input, n = 1)) > 0) {
  graph <- jsonlite::fromJSON(line)
  a <- matrix(0, length(graph$nodes), length(graph$nodes), dimnames = list(graph$nodes, graph$nodes))
  a[rbind(graph$edges, graph$edges[, 2:1])] <- 1
  answer <- list("spectral-radius" = eigen(a, symmetric = TRUE, only.values = TRUE)$values[1])
  cat(jsonlite::toJSON(answer, digits = NA, na = "null"), "\n")
  flush(stdout())
}
