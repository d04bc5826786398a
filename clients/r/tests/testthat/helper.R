program <- function() getOption("switchyard.path", "switchyard")

needs <- function(...) {
  testthat::skip_if(!nzchar(Sys.which(program())), "the switchyard program is not on the PATH")
  for (package in c("igraph", ...)) testthat::skip_if_not_installed(package)
}

quietly <- function(code) suppressWarnings(code, classes = "switchyard_notice")

refuses <- function(code, pattern) testthat::expect_error(quietly(code), pattern, class = "switchyard_error")

# The names are not in the program's order.
karate <- function() {
  g <- igraph::make_graph("Zachary")
  igraph::set_vertex_attr(g, "name", value = c("NA", "é \"x\"", "007", "7", paste0("n", 30:1)))
}

community <- function() {
  cells <- withr::with_seed(1, stats::rbinom(48, 5, 0.6) * stats::rbinom(48, 1, 0.6))
  matrix(cells, 6, 8, dimnames = list(paste0("site", 6:1), letters[c(5:8, 1:4)]))
}

as_csv <- function(x, ...) {
  path <- tempfile(fileext = ".csv")
  utils::write.csv(x, path, ...)
  path
}

# The command's own first sample, and its own statistics.
command_sample <- function(...) {
  text <- processx::run(program(), c("sample", "--seed=1", "--format=csv", ...), encoding = "UTF-8")$stdout
  utils::read.csv(text = text, colClasses = "character", na.strings = character())[-1]
}

command_json <- function(...) {
  jsonlite::fromJSON(processx::run(program(), c("compare", "--seed=1", "--json", ...), encoding = "UTF-8")$stdout)
}

edge_set <- function(edges, directed = FALSE) {
  a <- as.character(edges[, 1])
  b <- as.character(edges[, 2])
  sort(if (directed) paste(a, b) else paste(pmin(a, b), pmax(a, b)))
}

cell_set <- function(m) {
  at <- which(m != 0, arr.ind = TRUE)
  cbind((if (is.null(rownames(m))) seq_len(nrow(m)) else rownames(m))[at[, 1]],
        (if (is.null(colnames(m))) seq_len(ncol(m)) else colnames(m))[at[, 2]])
}
