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

stack_edges <- function(graph, options, session) {
  output <- start_samples(graph, options, session)
  batches <- list()
  graph$builder <- graph$locator
  read_samples(output, graph, options, session, function(ends, sizes) {
    batches[[length(batches) + 1]] <<- do.call(rbind, lapply(ends, `dim<-`, c(sizes[1], length(sizes))))
  })
  stack <- unlist(batches)
  dim(stack) <- c(nrow(batches[[1]]) / 2, 2, options[["n"]])
  attr(stack, "seed") <- shown_seed(options$seed)
  stack
}
