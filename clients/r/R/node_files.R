# The arguments groups, forbid and pairs, which become files that name the graph's nodes.

# Returns the options with a file in the place of each of the three. All the graphs of a study share these files.
write_node_files <- function(options, graphs, session) {
  headers <- NULL
  for (name in intersect(c("groups", "forbid", "pairs"), names(options))) {
    value <- options[[name]]
    if (is_path(value, if (name == "groups") names(graphs[[1]]$vertices))) {
      options[[name]] <- absolute(value)
      next
    }
    headers <- headers %||% lapply(graphs, function(g) g$header %||% read_observed(g, options, session)$header)
    options[[name]] <- paste0("_", name)
    path <- file.path(session$dir, options[[name]])
    if (name == "groups") {
      write_groups(path, value, graphs, headers)
    } else {
      ends <- pair_labels(value, name, graphs[[1]], headers[[1]]$kind)
      if (length(ends[[1]]) == 0 && name == "pairs") refuse("pairs lists no pair")
      if (length(ends[[1]]) == 0) options[[name]] <- NULL else write_pairs(path, ends, name, headers[[1]], options)
    }
  }
  options
}

is_path <- function(value, attributes) is_string(value) && is.null(names(value)) && !value %in% attributes

write_groups <- function(path, groups, graphs, headers) {
  nodes <- unique(do.call(rbind, Map(function(graph, header) {
    data.frame(left = is_left(header), label = header$labels, group = node_groups(groups, graph, header))
  }, graphs, headers)))
  twice <- nodes$label[duplicated(nodes[c("left", "label")])]
  if (length(twice) > 0) refuse("the graphs of a study share their groups, but differ on ", quoted(twice))
  nodes <- nodes[order(!nodes$left), ]
  write_binary(path, list(kind = headers[[1]]$kind, labels = nodes$label, left = sum(nodes$left)), groups = nodes$group)
}

# Returns the group of each of the header's nodes.
node_groups <- function(groups, graph, header) {
  if (is_string(groups) && is.null(names(groups))) groups <- unname(graph$vertices[[groups]])
  if (inherits(groups, "communities")) groups <- igraph::membership(groups)
  if (is.data.frame(groups) && ncol(groups) == 2) groups <- stats::setNames(groups[[2]], as_labels(groups[[1]]))
  if (!is.atomic(groups) || length(dim(groups)) > 1) {
    refuse("groups must be a vector, a data frame of nodes and groups, a vertex attribute's name or a path")
  }
  at <- if (is.null(names(groups))) group_places(groups, graph) else group_names(as_labels(names(groups)), header)
  groups <- as_labels(groups)[at]
  lacking <- is.na(groups) | !nzchar(groups)
  if (any(lacking)) refuse("groups gives no group to ", quoted(header$labels[lacking]))
  groups
}

group_places <- function(groups, graph) {
  if (is.null(graph$places) || isTRUE(graph$unordered)) {
    refuse("groups needs names, as the nodes of a file or an edge table have no order")
  }
  if (length(groups) != length(graph$places)) {
    refuse("groups has ", length(groups), " values, and the graph has ", length(graph$places), " nodes")
  }
  graph$places
}

group_names <- function(names, header) {
  if (identical(names, header$labels)) return(seq_along(names))
  twice <- c(names[duplicated(names)], header$labels[duplicated(header$labels)])
  if (length(twice) > 0) refuse("groups cannot go by name, as there is more than one ", quoted(twice[1]))
  match(header$labels, names)
}

# Returns two vectors of labels.
pair_labels <- function(value, name, graph, kind) {
  if (inherits(value, "igraph")) return(igraph_pairs(value, kind))
  if (is.matrix(value) && is.logical(value)) return(marked_pairs(value, name, graph, kind))
  if (length(dim(value)) != 2 || ncol(value) != 2) {
    refuse(name, " must be two columns of labels, a logical matrix, an igraph graph or a path")
  }
  value <- as.data.frame(value)
  labels <- lapply(value, as_labels)
  for (j in 1:2) check_ends(value[[j]], labels[[j]], paste(j, "of", name))
  labels[named_ends(value) %||% 1:2]
}

igraph_pairs <- function(g, kind) {
  ends <- igraph::as_edgelist(g, names = FALSE)
  if (kind == "directed" && !igraph::is_directed(g)) ends <- rbind(ends, ends[, 2:1])
  if (kind == "bipartite" && igraph::is_bipartite(g)) {
    turned <- as.logical(igraph::vertex_attr(g, "type"))[ends[, 1]]
    ends[turned, ] <- ends[turned, 2:1]
  }
  labels <- as_labels(igraph::vertex_attr(g, "name") %||% seq_len(igraph::vcount(g)))
  list(labels[ends[, 1]], labels[ends[, 2]])
}

marked_pairs <- function(marks, name, graph, kind) {
  margins <- lapply(list(rownames(marks), colnames(marks)), as_labels)
  if (any(lengths(margins) == 0)) margins <- graph$margins
  if (anyNA(marks) || !identical(lengths(margins), dim(marks))) {
    refuse(name, " as a logical matrix needs names for its rows and columns, or else the shape of x, and no NA")
  }
  cells <- which(marks, arr.ind = TRUE)
  labels <- list(row = margins[[1]][cells[, 1]], column = margins[[2]][cells[, 2]])
  lapply(labels, `[`, kind == "bipartite" | labels$row != labels$column)
}

write_pairs <- function(path, ends, name, header, options) {
  left <- c(FALSE, FALSE)
  if (header$kind == "bipartite") {
    on <- function(j, left) !is.na(find_nodes(header, ends[[j]], left))
    across <- on(1, TRUE) & on(2, FALSE)
    side <- !isTRUE(options[["transpose"]])
    if (name == "pairs" && !identical(names(ends), c("row", "column")) && all(on(1, side), on(2, side))) {
      left <- c(side, side)
      if (all(across)) notify("read the pairs as of one side; for a row and a column, name them row and column")
    } else {
      left <- c(TRUE, FALSE)
      turned <- !across & on(2, TRUE) & on(1, FALSE)
      ends <- list(ifelse(turned, ends[[2]], ends[[1]]), ifelse(turned, ends[[1]], ends[[2]]))
    }
  }
  sides <- lapply(c(TRUE, FALSE), function(side) unique(unlist(ends[left == side], use.names = FALSE)))
  listed <- list(kind = header$kind, labels = unlist(sides), left = length(sides[[1]]))
  edges <- list(from = find_nodes(listed, ends[[1]], left[1]), to = find_nodes(listed, ends[[2]], left[2]))
  if (header$kind == "undirected") edges <- list(from = do.call(pmin, edges), to = do.call(pmax, edges))
  write_binary(path, listed, lapply(edges, `[`, !duplicated(edges$from * as.double(length(listed$labels)) + edges$to)))
}
