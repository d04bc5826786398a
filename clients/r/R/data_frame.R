# Data frames, which list edges or hold a matrix.

from_data_frame <- function(x, options) {
  if (ncol(x) < 2 || !all(vapply(x, function(column) is.atomic(column) && is.null(dim(column)), NA))) {
    refuse("a data frame needs two columns or more, and each must be a plain vector")
  }
  chosen <- options[["columns"]]
  if (!is.null(chosen)) {
    chosen <- find_columns(x, chosen)
    return(from_edge_table(x, chosen[1:2], names(x)[chosen[3]], options))
  }
  ends <- named_ends(x) %||% if (starts_with_ends(x, options[["kind"]])) 1:2
  if (is.null(ends)) from_cell_table(x, options) else from_edge_table(x, ends, NULL, options)
}

find_columns <- function(x, chosen) {
  chosen <- match(chosen, if (is.numeric(chosen)) seq_along(x) else names(x))
  if (anyNA(chosen) || anyDuplicated(chosen) || !length(chosen) %in% 2:3) {
    refuse("columns must name two columns of nodes, and perhaps a third of weights; there are ", quoted(names(x)))
  }
  chosen
}

named_ends <- function(x) {
  pairs <- lapply(list(c("source", "target"), c("from", "to")), match, tolower(names(x)))
  Find(Negate(anyNA), pairs)
}

starts_with_ends <- function(x, kind) {
  numbers <- vapply(x, is_numbers, NA)
  if (!any(numbers[1:2])) return(sum(numbers) <= 1)
  all(numbers) && ncol(x) <= 3 && nrow(x) > ncol(x) && any(kind %in% c("undirected", "directed"))
}

# A data frame of the same class, as a tibble is.
table_like <- function(x, columns, row_names = .set_row_names(length(columns[[1]]))) {
  structure(columns, row.names = row_names, class = intersect(class(x), c("tbl_df", "tbl", "data.frame")))
}

from_cell_table <- function(x, options) {
  if (!is_cell_table(x)) {
    refuse(
      "cannot tell whether the data frame lists edges or is a matrix. If it lists edges, name the nodes' columns, ",
      "as in columns = 1:2. If it is a matrix, move any labels to the row names, and pass as.matrix(x)"
    )
  }
  cells <- as.matrix(x)
  if (is.null(options[["kind"]]) && is.null(rownames(cells)) && nrow(x) == ncol(x) && !isSymmetric(unname(cells))) {
    refuse_square()
  }
  modes <- vapply(x, typeof, "")
  from_matrix(cells, options, convert = function(m) {
    columns <- lapply(seq_along(modes), function(j) {
      narrow <- suppressWarnings(as.vector(m[, j], modes[j]))
      if (isTRUE(all(narrow == m[, j]))) unname(narrow) else unname(m[, j])
    })
    table_like(x, stats::setNames(columns, names(x)), .row_names_info(x, 0))
  })
}

is_cell_table <- function(x) {
  if (!all(vapply(x, is_numbers, NA))) return(FALSE)
  if (grepl("^(\\.\\.\\.1|id|(site|plot|sample|station|island|year)s?[._ ]?(id|no)?)$", tolower(names(x)[1]))) {
    return(FALSE)
  }
  counts_up <- nrow(x) > 3 && isTRUE(all(diff(x[[1]]) > 0)) # as sites or years do
  is.character(attr(x, "row.names")) || !(counts_up || could_list_edges(as.matrix(x)))
}

from_edge_table <- function(x, ends, weight, options) {
  others <- as.list(x)[-ends]
  columns <- edge_columns(others, options, weight, "columns = c(\"FROM\", \"TO\", \"WEIGHT\")")
  if (is.null(weight)) check_ignored(others[!names(others) %in% columns$used], is.null(columns$weight))
  values <- as.list(x)[ends]
  labels <- lapply(values, as_labels)
  for (j in 1:2) check_ends(values[[j]], labels[[j]], names(values)[j])
  kind <- options[["kind"]] %||% edge_table_kind(x, labels)
  if (kind == "bipartite") {
    names <- lapply(labels, unique)
    values <- lapply(values, function(column) column[!duplicated(column)])
    sides <- list(seq_along(names[[1]]), length(names[[1]]) + seq_along(names[[2]]))
  } else {
    names <- list(unique(unlist(labels, use.names = FALSE)))
    values <- node_values(values, labels)
    sides <- list(seq_along(names[[1]]))
  }
  offset <- if (kind == "bipartite") length(names[[1]]) else 0L
  builder <- function(edges, header) {
    table <- stats::setNames(list(values[[1]][edges$from], values[[2]][edges$to - offset]), names(x)[ends])
    table[[columns$weight_name]] <- edges$weight
    if (!is.null(edges$layer)) table[[columns$layer_name]] <- edges$layer
    table <- table[order(match(names(table), names(x)))]
    function(i) table_like(x, lapply(table, `[`, i))
  }
  edges <- list(
    from = match(labels[[1]], names[[1]]), to = offset + match(labels[[2]], names[[length(names)]]),
    weight = columns$weight, layer = columns$layer
  )
  c(new_graph(kind, sides, names, edges, builder), list(unordered = TRUE))
}

check_ends <- function(values, labels, name) {
  bad <- which(is.na(labels) | !nzchar(labels))
  if (length(bad) > 0) refuse("row ", bad[1], " has no node in column ", quoted(name))
  if (length(unique(labels)) != length(unique(values))) {
    refuse("two nodes in column ", quoted(name), " differ, but are written alike: make them text")
  }
}

check_ignored <- function(ignored, unweighted) {
  zeros <- names(Filter(function(column) is_numbers(column) && any(column == 0, na.rm = TRUE), ignored))
  if (unweighted && length(zeros) > 0) {
    refuse(
      "column ", quoted(zeros[1]), " has zeros, which may mean no edge: name it third in columns = if they do, ",
      "or name only the nodes' two columns to keep every row"
    )
  }
  if (length(ignored) > 0) notify("ignored the columns ", quoted(names(ignored)))
}

edge_table_kind <- function(x, labels) {
  if (nrow(x) > 1 && !any(labels[[1]] %in% labels[[2]])) {
    hint <- "no node is in both columns, so the graph may be bipartite: "
    if (is.null(named_ends(x))) refuse(hint, "pass kind = \"bipartite\", \"undirected\" or \"directed\"")
    notify("read as undirected, but ", hint, "if so, pass kind = \"bipartite\"")
  }
  "undirected"
}

# Every node's value for each of two columns, since a sample may have a node in either.
node_values <- function(values, labels) {
  all <- unlist(labels, use.names = FALSE)
  first <- !duplicated(all)
  alike <- identical(class(values[[1]]), class(values[[2]])) || all(vapply(values, is.numeric, NA))
  lapply(values, function(column) {
    if (is.factor(column)) return(factor(all[first], union(levels(column), all), ordered = is.ordered(column)))
    if (alike) c(values[[1]], values[[2]])[first] else all[first]
  })
}
