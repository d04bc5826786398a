# Matrices, of base R and of Matrix.

from_matrix <- function(x, options, convert = identity) {
  if (!is.null(options[["layers"]])) refuse("layers needs a table of edges or an igraph graph, not a matrix")
  cells <- matrix_cells(x)
  kind <- options[["kind"]] %||% if (has_two_sets(x, cells)) "bipartite"
  rows <- seq_len(nrow(x))
  if (identical(kind, "bipartite")) {
    column_nodes <- nrow(x) + seq_len(ncol(x))
    sides <- list(rows, column_nodes)
    names <- list(rownames(x), colnames(x))
  } else {
    column_nodes <- match_columns(x)
    sides <- list(rows)
    names <- list(rownames(x) %||% colnames(x))
  }
  edges <- list(from = cells$row, to = column_nodes[cells$column], weight = cells$value)
  check_cells(x, cells, edges$from == edges$to)
  edges <- lapply(edges, `[`, is.finite(edges$weight))
  if (is.null(kind) || kind == "undirected") {
    folded <- fold(edges, nrow(x), forced = !is.null(kind))
    kind <- if (is.null(folded)) "directed" else "undirected"
    edges <- folded %||% edges
  }
  locator <- cell_locator(x, column_nodes, kind)
  builder <- function(edges, header) {
    make <- (if (is.matrix(x)) dense_filler else sparse_filler)(x, locator(edges))
    if (identical(convert, identity)) make else function(i) convert(make(i))
  }
  graph <- new_graph(kind, sides, names, edges, builder, positions = lapply(sides, seq_along))
  c(graph, list(locator = locator, margins = list(graph$header$labels[rows], graph$header$labels[column_nodes])))
}

# The cells that are not 0.
matrix_cells <- function(x) {
  if (is.matrix(x)) {
    if (!is_numbers(x)) refuse("a matrix must hold numbers; if this one lists edges, pass as.data.frame(x)")
    at <- which(is.na(x) | x != 0)
    cells <- list(row = (at - 1) %% nrow(x) + 1, column = (at - 1) %/% nrow(x) + 1, value = as.vector(x)[at])
  } else {
    need("Matrix")
    x <- methods::as(methods::as(methods::as(x, "CsparseMatrix"), "generalMatrix"), "dMatrix")
    cells <- list(row = x@i + 1, column = rep(seq_len(ncol(x)), diff(x@p)), value = x@x)
    cells <- lapply(cells, `[`, is.na(x@x) | x@x != 0)
  }
  if (is.logical(cells$value)) cells$value <- as.integer(cells$value)
  cells
}

check_cells <- function(x, cells, diagonal) {
  bad <- which(!is.finite(cells$value) & !diagonal)[1]
  if (!is.na(bad)) {
    refuse(
      sprintf("row %.0f, column %.0f of the matrix is %s", cells$row[bad], cells$column[bad], cells$value[bad]),
      ": set such cells to 0 if they are no edges"
    )
  }
  totals <- grep("^(grand )?(totals?|sums?|richness)$", unlist(dimnames(x)), ignore.case = TRUE, value = TRUE)
  if (length(totals) > 0) notify("read ", quoted(unique(totals)), " as a node; if it holds totals, remove it")
}

# Whether the rows and the columns are different nodes.
has_two_sets <- function(x, cells) {
  if (nrow(x) != ncol(x)) {
    if (is.null(rownames(x)) && could_list_edges(x)) {
      refuse(
        "the matrix could also list edges: if it does, pass as.data.frame(x) with columns = 1:2; ",
        "if its rows and columns are nodes, pass kind = \"bipartite\""
      )
    }
    return(TRUE)
  }
  if (is.null(rownames(x)) || is.null(colnames(x)) || setequal(rownames(x), colnames(x))) return(FALSE)
  plain <- function(names) tolower(make.names(names))
  mirrored <- setequal(cells$row * nrow(x) + cells$column, cells$column * nrow(x) + cells$row)
  if (any(plain(rownames(x)) %in% plain(colnames(x)), mirrored, !any(cells$row == cells$column))) refuse_square()
  TRUE
}

refuse_square <- function() {
  refuse(
    "the matrix is square, and its names do not show whether rows and columns are the same nodes: ",
    "pass kind = \"undirected\" or \"directed\" if they are, and \"bipartite\" if not"
  )
}

could_list_edges <- function(x) {
  if (ncol(x) < 2) return(FALSE)
  ends <- as.vector(x[, 1:2])
  isTRUE(all(ends == round(ends)) && any(ends > 1) && (ncol(x) <= 3 || all(ends > 0) && nrow(x) > ncol(x)))
}

# Returns each column's row: the one with its name, or else with its position.
match_columns <- function(x) {
  if (nrow(x) != ncol(x)) refuse("a matrix of ", nrow(x), " rows and ", ncol(x), " columns can only be bipartite")
  rows <- match(colnames(x), rownames(x))
  if (length(rows) > 0 && !anyNA(rows) && !anyDuplicated(rows)) return(rows)
  if (any(colnames(x) != rownames(x) & !is.na(rows), na.rm = TRUE)) {
    refuse("the rows and columns share some names, in another order: give both the same names, or none")
  }
  seq_len(nrow(x))
}

# Returns a symmetric matrix's edges once each, and NULL for any other. Rounding is forgiven as in a file.
fold <- function(edges, n, forced) {
  a <- edges$weight
  b <- a[match((edges$to - 1) * n + edges$from, (edges$from - 1) * n + edges$to)]
  rounded <- (a != round(a) | b != round(b)) & abs(a - as.double(b)) <= 1e-6 * pmin(abs(a), abs(b))
  if (isTRUE(all(a == b | rounded))) {
    if (any(a != b)) edges$weight <- a / 2 + b / 2
    return(lapply(edges, `[`, edges$from <= edges$to))
  }
  triangle <- all(edges$from <= edges$to) || all(edges$from >= edges$to)
  if (forced && triangle) return(edges)
  if (forced) refuse("the matrix is not symmetric: pass kind = \"directed\", or make it so, as pmax(x, t(x)) does")
  notify("read as directed, from row to column, since ", if (triangle) {
    "only one triangle of the matrix is filled; if it stands for both, pass kind = \"undirected\""
  } else {
    "the matrix is square but not symmetric; if its rows and columns are different things, pass kind = \"bipartite\""
  })
  NULL
}

# Returns a function that gives the indices of edges in the matrix, and then those of any mirror images.
cell_locator <- function(x, column_nodes, kind) {
  height <- if (prod(dim(x)) < 2^31) nrow(x) else as.double(nrow(x))
  before <- (match(seq_len(max(column_nodes, 0)), column_nodes) - 1L) * height
  function(edges, header) {
    mirror <- if (kind == "undirected") list(edges$to + before[edges$from])
    list(cells = c(list(edges$from + before[edges$to]), mirror), weight = edges$weight)
  }
}

dense_filler <- function(x, located) {
  zero <- vector(typeof(x), length(x))
  attributes(zero) <- attributes(x)[intersect(c("dim", "dimnames", "class"), names(attributes(x)))]
  one <- as.vector(1, typeof(x))
  weight <- located$weight
  function(i) {
    for (cells in located$cells) zero[cells[i]] <- if (is.null(weight)) one else weight[i]
    zero
  }
}

sparse_filler <- function(x, located) {
  is <- function(class) methods::is(x, class)
  type <- if (!is.null(located$weight) || is("dMatrix")) "dMatrix" else if (is("lMatrix")) "lMatrix" else "nMatrix"
  layout <- Find(is, c("denseMatrix", "TsparseMatrix", "RsparseMatrix")) %||% "CsparseMatrix"
  symmetric <- is("symmetricMatrix") && length(located$cells) == 2
  function(i) {
    at <- unlist(lapply(located$cells, `[`, i)) - 1L
    m <- Matrix::sparseMatrix(
      at %% nrow(x) + 1L, at %/% nrow(x) + 1L,
      x = rep_len(as.double(located$weight[i] %||% 1), length(at)), dims = dim(x), dimnames = dimnames(x)
    )
    if (symmetric) m <- Matrix::forceSymmetric(m, x@uplo)
    methods::as(methods::as(m, type), layout)
  }
}
