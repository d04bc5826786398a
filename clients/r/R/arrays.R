# All samples as one array, which R makes faster than many small objects.
# A graph's `locator` takes the place of its builder, and says where the edges go.

check_simplify <- function(simplify, x, fun, options) {
  plain <- !any(c("weights", "layers") %in% names(options), keeps_signs(options))
  if (!isTRUE(simplify) || !is.null(fun) || !(is.matrix(x) || inherits(x, "igraph") && plain)) {
    refuse("simplify = TRUE needs a matrix of base R, or an igraph graph without weights, signs or layers, and no fun")
  }
}

stack_matrices <- function(x, graph, options, session) {
  output <- start_samples(graph, options, session)
  stack <- vector(typeof(x), length(x) * as.double(options[["n"]]))
  area <- if (length(stack) < 2^31) length(x) else as.double(length(x))
  done <- 0L
  graph$builder <- graph$locator
  read_samples(output, graph, options, session, function(located, sizes) {
    before <- rep.int((done + seq_along(sizes) - 1L) * area, sizes)
    for (cells in located$cells) stack[before + cells] <<- located$weight %||% as.vector(1, typeof(x))
    done <<- done + length(sizes)
  })
  dim(stack) <- c(dim(x), options[["n"]])
  dimnames(stack) <- if (!is.null(dimnames(x))) c(dimnames(x), list(NULL))
  attr(stack, "seed") <- shown_seed(options$seed) # a caller that set it would copy the array
  stack
}

# All samples have the same size, so each is a column of a matrix: its count, its sources and its targets.
stack_edges <- function(graph, options, session) {
  output <- start_samples(graph, options, session)
  graph$builder <- graph$locator
  batches <- list()
  ids <- NULL
  read_outputs(output, options, session, function(source, header, count) {
    nodes <- seq_along(header$labels)
    ids <<- ids %||% builder_for(graph, header)(list(from = nodes, to = nodes))[[1]]
    size <- source$read("integer", 2)[1]
    rows <- if (graph$reversed) c(size + seq_len(size), seq_len(size)) else seq_len(2 * size)
    while (count > 0) {
      some <- min(count, ceiling(2^16 / (2 * size + 2)))
      count <- count - some
      words <- source$read("integer", some * (2 * size + 2) - if (count == 0) 2 else 0)
      if (count == 0) words <- c(words, size, 0L)
      dim(words) <- c(2 * size + 2, some)
      if (any(words[2 * size + 1, ] != size)) refuse("the samples differ in size")
      batches[[length(batches) + 1]] <<- ids[words[rows, ] + 1L]
    }
  })
  stack <- unlist(batches)
  dim(stack) <- c(length(stack) / 2 / options[["n"]], 2, options[["n"]])
  attr(stack, "seed") <- shown_seed(options$seed)
  stack
}
