test_that("samples are the command's, and keep all that is not an edge", {
  needs()
  g <- igraph::set_vertex_attr(karate(), "age", value = 34:1)
  path <- as_csv(igraph::as_data_frame(g), row.names = FALSE)
  null <- sy_sample(g, 2, seed = 1)[[1]]
  expect_identical(edge_set(igraph::as_edgelist(null)), edge_set(command_sample(path)))
  expect_identical(edge_set(sy_sample(path, seed = 1)[[1]]), edge_set(command_sample(path)))
  g <- igraph::add_vertices(g, 1, name = "alone", age = 0L)
  null <- quietly(sy_sample(g))[[1]]
  expect_identical(igraph::vertex_attr(null), igraph::vertex_attr(g))
  expect_identical(igraph::graph_attr(null), igraph::graph_attr(g))
  expect_identical(igraph::degree(null), igraph::degree(g))
})

test_that("arcs, sides and repeated names survive", {
  needs()
  arcs <- withr::with_seed(1, igraph::sample_gnm(20, 80, directed = TRUE))
  arcs <- igraph::set_vertex_attr(arcs, "name", value = rep(c("a", "b"), 10))
  null <- sy_sample(arcs, keep = "mutual")[[1]]
  expect_identical(igraph::degree(null, mode = "in"), igraph::degree(arcs, mode = "in"))
  expect_equal(igraph::reciprocity(null), igraph::reciprocity(arcs))
  web <- igraph::graph_from_incidence_matrix(community() > 0, directed = TRUE, mode = "in")
  web <- igraph::permute(web, c(seq(1, 14, 2), seq(2, 14, 2)))
  null <- sy_sample(web, 2, seed = 1)[[2]]
  expect_equal(sy_sample(web, 2, seed = 1, simplify = TRUE)[, , 2], igraph::as_edgelist(null, names = FALSE))
  expect_identical(igraph::degree(null, mode = "out"), igraph::degree(web, mode = "out"))
  expect_identical(sy_compare(web, seed = 1, n = 20)$mean, quietly(sy_compare(community(), seed = 1, n = 20))$mean)
  refuses(sy_sample(igraph::set_vertex_attr(karate(), "type", value = "gene")), "TRUE or FALSE")
})

test_that("loops and repeats are dropped with a notice", {
  needs()
  g <- igraph::add_edges(karate(), c(1, 1, 1, 2))
  expect_warning(expect_warning(null <- sy_sample(g)[[1]], "1 loop", class = "switchyard_notice"), "1 duplicate")
  expect_identical(igraph::degree(null), igraph::degree(karate()))
  g <- igraph::add_edges(karate(), c(1, 2))
  expect_equal(igraph::strength(quietly(sy_sample(g, weights = "counts"))[[1]]), igraph::degree(g))
})

test_that("weights, signs and layers come back on their edges", {
  needs()
  g <- igraph::set_edge_attr(karate(), "weight", value = (1:78) / 7 * c(1, 1, -1))
  null <- sy_sample(g, weights = "shuffle", keep = "signs")[[1]]
  expect_identical(sort(igraph::E(null)$weight), sort(igraph::E(g)$weight))
  signs <- function(g) igraph::strength(g, weights = sign(igraph::E(g)$weight))
  expect_identical(signs(null), signs(g))
  g <- igraph::set_edge_attr(karate(), "tie", value = rep(c("work", "home"), 39))
  home <- function(g) igraph::strength(g, weights = as.numeric(igraph::E(g)$tie == "home"))
  expect_identical(home(quietly(sy_sample(g, layers = "tie"))[[1]]), home(g))
})

test_that("groups and forbidden pairs find their nodes", {
  needs()
  g <- igraph::set_vertex_attr(karate(), "club", value = rep(c("x", "y"), each = 17))
  named <- stats::setNames(igraph::V(g)$club, igraph::V(g)$name)
  expected <- igraph::modularity(g, rep(1:2, each = 17))
  for (groups in list("club", unname(named), rev(named), data.frame(names(named), named))) {
    result <- sy_compare(g, "modularity", 1, n = 5, groups = groups, keep = "group-edges")
    expect_equal(c(result$observed, result$mean, result$fixed), c(expected, expected, 1))
  }
  path <- as_csv(igraph::as_data_frame(g), row.names = FALSE)
  expect_equal(sy_compare(path, "modularity", n = 5, groups = named)$observed, expected)
  refuses(sy_sample(g, groups = named[-3]), "no group to \"007\"")
  refuses(sy_sample(g, groups = 1:3), "3 values")
  hubs <- igraph::V(g)$name[c(1, 34)]
  joined <- function(...) unlist(sy_sample(g, 30, 1, fun = function(g) g[hubs[1], hubs[2]], ...))
  expect_gt(sum(joined(forbid = matrix("", 0, 2))), 0)
  expect_equal(sum(joined(forbid = rbind(hubs))), 0)
  expect_equal(sum(joined(forbid = igraph::make_graph(rev(hubs), directed = FALSE))), 0)
})

test_that("samples that span several reads are whole", {
  needs()
  ring <- igraph::make_lattice(length = 7000, dim = 1, nei = 20, circular = TRUE)
  degrees <- sy_sample(ring, 3, supersteps = 5, fun = function(g) range(igraph::degree(g)))
  expect_equal(unlist(degrees), rep(40, 6))
  sums <- sy_sample(community(), 5000, 1, weights = "counts", fun = rowSums)
  expect_identical(unique(sums), list(rowSums(community())))
})

test_that("a threshold is not applied to signs that have weights beside them", {
  g <- igraph::make_ring(4)
  igraph::edge_attr(g) <- list(weight = 1:4, sign = c(1, -1, 1, -1))
  expect_error(sy_sample(g, keep = "signs", min_weight = 2), "could be any of")
})
