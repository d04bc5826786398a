# igraph's graphs.

from_igraph <- function(x, options) {
  need("igraph")
  ends <- igraph::as_edgelist(x, names = FALSE)
  vertices <- igraph::vertex_attr(x)
  kind <- igraph_kind(x, vertices[["type"]], options[["kind"]])
  nodes <- seq_len(igraph::vcount(x))
  sides <- list(nodes)
  directed <- igraph::is_directed(x) && kind != "undirected"
  reversed <- FALSE
  if (kind == "bipartite") {
    right <- as.logical(vertices[["type"]])
    sides <- list(nodes[!right], nodes[right])
    from_right <- unique(right[ends[, 1]])
    if (directed && length(from_right) > 1) {
      refuse("the graph has a vertex `type` and arcs from both types: pass kind = \"directed\", or make it undirected")
    }
    reversed <- directed && isTRUE(from_right)
  }
  columns <- edge_columns(igraph::edge_attr(x), options, options[["variable"]], "variable = \"NAME\"")
  empty <- igraph::make_empty_graph(length(nodes), directed)
  igraph::graph_attr(empty) <- igraph::graph_attr(x)
  if (length(vertices) > 0) igraph::vertex_attr(empty) <- vertices

  locator <- function(edges, header) if (reversed) list(edges$to, edges$from) else list(edges$from, edges$to)
  builder <- function(edges, header) {
    pairs <- do.call(rbind, locator(edges))
    function(i) {
      g <- igraph::add_edges(empty, if (length(i) == ncol(pairs)) pairs else pairs[, i])
      if (!is.null(edges$weight)) g <- set_edges(g, columns$weight_name, edges$weight[i])
      if (!is.null(edges$layer)) g <- set_edges(g, columns$layer_name, edges$layer[i])
      g
    }
  }
  edges <- list(from = ends[, 1], to = ends[, 2], weight = columns$weight, layer = columns$layer)
  graph <- new_graph(kind, sides, lapply(sides, function(side) vertices[["name"]][side]), edges, builder)
  c(graph, list(vertices = vertices, locator = locator, reversed = reversed))
}

# Unlike set_edge_attr, this keeps a factor.
set_edges <- function(g, name, value) {
  igraph::`edge.attributes<-`(g, value = c(igraph::edge_attr(g), stats::setNames(list(value), name)))
}

igraph_kind <- function(x, type, kind) {
  own <- if (igraph::is_directed(x)) "directed" else "undirected"
  kind <- kind %||% if (is.null(type)) own else "bipartite"
  if (kind == "directed" && own != kind) refuse("the graph is undirected: igraph's as.directed() gives it arcs")
  if (kind == "bipartite" && !(is_numbers(type) && all(type %in% 0:1))) {
    refuse(
      "a bipartite graph needs a vertex attribute `type` that is TRUE or FALSE for every vertex; ",
      "if this one is not bipartite, pass kind = \"", own, "\""
    )
  }
  kind
}
