test_that("an edge table keeps its columns' names and types", {
  needs()
  ends <- igraph::as_edgelist(igraph::make_graph("Zachary")) * 1e5
  x <- data.frame(to = ends[, 2], from = ends[, 1])
  null <- sy_sample(x, seed = 1)[[1]]
  expect_identical(lapply(null, class), lapply(x, class))
  path <- as_csv(data.frame(lapply(x, as.integer)), row.names = FALSE)
  expect_identical(edge_set(data.frame(lapply(null, as.integer))), edge_set(command_sample(path)))
  x <- data.frame(lapply(igraph::as_data_frame(karate()), factor))
  null <- sy_sample(x)[[1]]
  expect_identical(table(as.character(unlist(null))), table(as.character(unlist(x))))
  expect_identical(head(levels(null$from), nlevels(x$from)), levels(x$from))
})

test_that("a table in long form is the matrix", {
  needs()
  long <- as.data.frame(as.table(community()))
  null <- quietly(sy_sample(long, seed = 1, kind = "bipartite", weights = "counts"))[[1]]
  expect_identical(lapply(null, levels), lapply(long, levels))
  expect_identical(c(xtabs(Freq ~ ., null)), c(sy_sample(community(), seed = 1, weights = "counts")[[1]]))
  refuses(sy_sample(long), "may be bipartite")
  refuses(sy_sample(stats::setNames(long, c("a", "b", "seen")), kind = "bipartite"), "has zeros")
})

test_that("a community data frame stays one", {
  needs()
  x <- as.data.frame(community())
  x$a <- as.double(x$a)
  null <- sy_sample(x, seed = 1, weights = "counts")[[1]]
  expect_identical(dimnames(null), dimnames(x))
  expect_identical(lapply(null, typeof), lapply(x, typeof))
  expect_equal(as.matrix(null), sy_sample(community(), seed = 1, weights = "counts")[[1]])
})

test_that("a data frame that could be either is refused", {
  needs()
  ends <- as.data.frame(igraph::as_edgelist(karate(), names = FALSE))
  wide <- data.frame(community(), row.names = NULL)
  for (x in list(ends, cbind(site = 6:1, wide), cbind(name = letters[1:6], wide), cbind(u = "a", v = "b", wide))) {
    refuses(sy_sample(x), "cannot tell")
  }
  expect_identical(sy_sample(ends, seed = 1, columns = 1:2), sy_sample(ends, seed = 1, kind = "undirected"))
  refuses(sy_sample(wide[1:6]), "square")
  refuses(sy_sample(data.frame(from = c("a", NA), to = "b")), "row 2 has no node")
})
