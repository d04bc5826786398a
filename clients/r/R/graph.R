# The caller's graph, whatever its type. It has `file`, which the program reads, and `builder`.
# One from an R object also has a `header` and `edges`, as binary.R describes them, and `places`,
# which gives each of the header's nodes its number in the object.
#
# builder(edges, header) takes the edges of several samples, whose ends are such numbers. It returns
# a function that makes one object from the edges at some indices.

as_graph <- function(x, options, session, name = "x") {
  if (is_string(x)) return(list(file = absolute(x), builder = plain_builder))
  unfit <- setdiff(intersect(names(options), reading_options), c(
    "merge", "missing", "largest_component", if (is.data.frame(x)) "columns", if (inherits(x, "igraph")) "variable"
  ))
  if (length(unfit) > 0) refuse(unfit[1], " says how to read a file, and does not apply to this ", class(x)[1])
  graph <- if (inherits(x, "igraph")) {
    from_igraph(x, options)
  } else if (is.data.frame(x)) {
    from_data_frame(x, options)
  } else if (is.matrix(x) || inherits(x, "Matrix")) {
    from_matrix(x, options)
  } else {
    refuse("x must be an igraph graph, a matrix, a data frame or one path, not this ", class(x)[1])
  }
  if (graph$renamed && any(c("per", "forbid") %in% names(options))) {
    notify("some names are repeated or empty, so those nodes are known by their positions")
  }
  write_binary(file.path(session$dir, name), graph$header, graph$edges)
  c(graph, list(file = name))
}

# Returns the options that are left for the program, once the graphs are written.
program_options <- function(options, graphs, session) {
  objects <- vapply(graphs, function(graph) !is.null(graph$header), NA)
  applied <- intersect(c("columns", "variable"), names(options))
  if (any(objects) && !all(objects) && length(applied) > 0) refuse(applied[1], " cannot serve both files and objects")
  if (any(objects)) options[applied] <- NULL
  write_node_files(options, graphs, session)
}

# `sides` has the nodes' numbers in one vector, or in two if bipartite. `names` and `positions` are in the same shape.
new_graph <- function(kind, sides, names, edges, builder, positions = sides) {
  names <- lapply(names, as_labels)
  usable <- vapply(names, function(x) length(x) > 0 && !anyNA(x) && all(nzchar(x)) && !anyDuplicated(x), NA)
  renamed <- any(!usable & lengths(names) > 0)
  names[!usable] <- lapply(positions[!usable], as_labels)
  places <- unlist(sides, use.names = FALSE)
  header <- list(
    kind = kind, labels = unlist(names, use.names = FALSE), left = if (kind == "bipartite") length(sides[[1]]) else 0
  )
  edges[c("from", "to")] <- list(order(places)[edges$from], order(places)[edges$to])
  layers <- unique(edges$layer)
  if (length(layers) > 0) {
    header$layers <- as_labels(layers)
    if (anyNA(layers) || !all(nzchar(header$layers))) refuse("every edge needs a layer, and some are NA or empty")
    if (anyDuplicated(header$layers)) refuse("two layers differ, but are written alike: make them text")
    edges$layer <- match(edges$layer, layers)
  }
  list(header = header, edges = edges, places = places, layers = layers, builder = builder, renamed = renamed)
}

as_labels <- function(x) {
  text <- as.character(x)
  if (is.double(x) && !inherits(x, c("integer64", "Date", "POSIXt"))) {
    whole <- which(is.finite(x) & x == round(x))
    text[whole] <- sprintf("%.0f", unclass(x)[whole] + 0) # -0 + 0 is 0
  }
  text[is.na(x)] <- NA
  if (!l10n_info()[["UTF-8"]] && !l10n_info()[["Latin-1"]]) { # the C locale leaves UTF-8 unmarked
    unmarked <- Encoding(text) == "unknown" & validUTF8(text)
    text[unmarked] <- iconv(text[unmarked], "UTF-8", "UTF-8")
  }
  enc2utf8(text)
}

is_left <- function(header) seq_along(header$labels) <= header$left

# Returns the places in a header of labels on one side, or NA.
find_nodes <- function(header, labels, left) {
  side <- which(is_left(header) == left)
  side[match(labels, header$labels[side])]
}

# Returns the graph's builder for edges that are numbered by the program's header.
builder_for <- function(graph, header) {
  if (is.null(graph$header)) return(function(edges) graph$builder(edges, header))
  left <- is_left(header)
  places <- graph$places[c(
    find_nodes(graph$header, header$labels[left], TRUE), find_nodes(graph$header, header$labels[!left], FALSE)
  )]
  layers <- graph$layers[match(header$layers, graph$header$layers)]
  if (anyNA(places) || anyNA(layers) || header$kind != graph$header$kind) refuse("the samples are not of this graph")
  function(edges) {
    weight <- if (header$weighted) typed_like(edges$weight, graph$edges$weight)
    layer <- if (!is.null(edges$layer)) layers[edges$layer]
    graph$builder(list(from = places[edges$from], to = places[edges$to], weight = weight, layer = layer), header)
  }
}

typed_like <- function(weights, own) {
  if (is.integer(own) && all(abs(weights) < 2^31 & weights == round(weights))) as.integer(weights) else weights
}

# A file's samples are plain tables.
plain_builder <- function(edges, header) {
  columns <- list(source = header$labels[edges$from], target = header$labels[edges$to])
  columns$weight <- edges$weight
  if (!is.null(edges$layer)) columns$layer <- header$layers[edges$layer]
  function(i) {
    structure(list2DF(lapply(columns, `[`, i)), kind = header$kind, nodes = header$labels, left = header$left)
  }
}

# Returns the header and the edges of the graph as the program reads it.
read_observed <- function(graph, options, session) {
  options <- only(options, c(reading_options, "kind", "layers", "min_weight", "density", "weights", "memory", "keep"))
  options[["keep"]] <- if (keeps_signs(options)) "signs"
  if (length(options[["density"]]) > 1) options[["density"]] <- max(options[["density"]])
  output <- run(session, c("sample", graph$file, "--observed", "--format=binary", as_flags(options)), muted = TRUE)
  source <- open_source(output)
  on.exit(source$close())
  observed <- list(header = read_header(source))
  read_graphs(source, observed$header, 1, function(edges, sizes) observed$edges <<- edges)
  observed
}
