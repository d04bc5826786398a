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
  cells <- which(community() > 0, arr.ind = TRUE)
  web <- igraph::make_bipartite_graph(rep(c(FALSE, TRUE), c(6, 8)), t(cells[, 2:1]) + c(6, 0), directed = TRUE)
  web <- igraph::set_vertex_attr(web, "name", value = unlist(dimnames(community())))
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
  ring <- igraph::connect(igraph::make_ring(7000), 20)
  degrees <- sy_sample(ring, 3, supersteps = 5, fun = function(g) range(igraph::degree(g)))
  expect_equal(unlist(degrees), rep(40, 6))
  sums <- sy_sample(community(), 5000, 1, weights = "counts", fun = rowSums)
  expect_identical(unique(sums), list(rowSums(community())))
})

test_that("a threshold is not applied to signs that have weights beside them", {
  needs()
  g <- igraph::make_ring(4)
  igraph::edge_attr(g) <- list(weight = 1:4, sign = c(1, -1, 1, -1))
  expect_error(sy_sample(g, keep = "signs", min_weight = 2), "could be any of")
})

test_that("weights that are all positive are not taken for the signs, if another attribute has both", {
  needs()
  g <- igraph::make_full_graph(3)
  igraph::edge_attr(g) <- list(weight = 1:3, r = c(0.1, -0.2, 0.3))
  balance <- function(...) quietly(sy_compare(g, "balance", keep = "signs", n = 1, ...))$observed
  refuses(balance(), "signs seem to be elsewhere")
  expect_identical(balance(sign_column = "r"), 0)
  expect_identical(balance(sign_column = "weight"), 1)
})

test_that("signs are not taken for the sizes beside other numbers, and must agree with the weights", {
  needs()
  g <- igraph::make_ring(4)
  igraph::edge_attr(g) <- list(strength = c(1, 2, -3, 4), sign = c(1, -1, 1, -1))
  draw <- function(...) quietly(sy_sample(g, keep = "signs", weights = "shuffle", ...))
  refuses(draw(), "could be any of")
  refuses(draw(weight_column = "strength", sign_column = "sign"), "sign is positive")
})

test_that("any two values that every edge joins are the sides", {
  needs()
  g <- igraph::make_ring(8)
  kind <- function(name, value) {
    attr(quietly(sy_compare(igraph::set_vertex_attr(g, name, value = value), "edges", n = 1)), "info")$input$kind
  }
  expect_identical(kind("type", rep(c("plant", "bug"), 4)), "bipartite")
  expect_identical(kind("bipartite", rep(0:1, 4)), "bipartite")
  refuses(kind("type", rep(c("f", "m"), each = 4)), "every edge")
})

test_that("attributes and columns can be chosen", {
  needs()
  g <- karate()
  igraph::edge_attr(g) <- list(a = 1:78, b = 78:1 / 2, s = rep(c(1, -1), 39))
  null <- quietly(sy_sample(g, weights = "shuffle", keep = "signs", weight_column = "b", sign_column = "s"))[[1]]
  expect_identical(sort(igraph::E(null)$b), sort(igraph::E(g)$b * igraph::E(g)$s))
  nodes <- data.frame(node = igraph::V(g)$name, age = 1:34, club = rep(1:2, each = 17))
  modularity <- function(...) quietly(sy_compare(g, "modularity", n = 1, ...))$observed
  expect_equal(modularity(groups = nodes, group_column = "club"), igraph::modularity(g, nodes$club))
  expect_equal(modularity(groups = split(nodes$node, nodes$club)), igraph::modularity(g, nodes$club))
})

test_that("a tbl_graph comes back as one", {
  needs("tidygraph")
  g <- tidygraph::as_tbl_graph(karate())
  null <- sy_sample(g, seed = 1)[[1]]
  expect_identical(class(null), class(g))
  expect_identical(as.data.frame(null), as.data.frame(g))
  expect_identical(igraph::as_edgelist(null), igraph::as_edgelist(sy_sample(karate(), seed = 1)[[1]]))
})

test_that("a network comes back as one, with the samples of its matrix", {
  needs("network")
  a <- igraph::as_adjacency_matrix(karate(), sparse = FALSE)
  g <- network::network(a, directed = FALSE)
  g <- network::set.vertex.attribute(g, "age", 34:1)
  g <- network::set.network.attribute(g, "title", "karate")
  nulls <- sy_sample(g, 2, seed = 1)
  expect_identical(as.matrix(nulls[[2]]), sy_sample(a, 2, seed = 1)[[2]])
  expect_identical(network::get.vertex.attribute(nulls[[1]], "age"), 34:1)
  expect_identical(network::get.network.attribute(nulls[[1]], "title"), "karate")
  expect_identical(as.matrix(g), a)
  web <- network::network(community(), bipartite = TRUE, directed = FALSE, ignore.eval = FALSE, names.eval = "count")
  null <- sy_sample(web, seed = 1, weights = "counts")[[1]]
  expect_equal(as.matrix(null, attrname = "count"), sy_sample(community(), seed = 1, weights = "counts")[[1]])
})
