# Drawing samples.

sy_sample <- function(x, n = 1, seed = NULL, ..., fun = NULL, simplify = FALSE, kind = NULL, keep = NULL,
                      weights = NULL, groups = NULL, forbid = NULL, layers = NULL, density = NULL, min_weight = NULL,
                      chain = NULL, supersteps = NULL, exact_p = FALSE, threads = NULL, folder = NULL, access = NULL,
                      progress = getOption("switchyard.progress", TRUE)) {
  flags <- setdiff(names(formals()), c("x", "seed", "...", "fun", "simplify", "progress"))
  options <- gather_options(mget(flags), list(...))
  if (!is.null(fun)) fun <- match.fun(fun)
  if (!isFALSE(simplify)) check_simplify(simplify, x, fun, options)
  session <- open_session(progress)
  on.exit(close_session(session))
  graph <- as_graph(x, options, session)
  options <- program_options(options, list(graph), session)
  options$seed <- settle_seed(seed, folder)
  if (simplify && is.matrix(x)) return(stack_matrices(x, graph, options, session))
  if (simplify) return(stack_edges(graph, options, session))
  structure(map_samples(graph, options, session, fun), seed = shown_seed(options$seed))
}

start_samples <- function(graph, options, session) {
  start(session, c("sample", graph$file, "--format=binary", as_flags(options)))
}

# Hands `take` what the graph's builder makes of each batch of samples, and their numbers of edges.
read_samples <- function(output, graph, options, session, take) {
  build <- NULL
  read_outputs(output, options, session, function(source, header, count) {
    build <<- build %||% builder_for(graph, header)
    read_graphs(source, header, count, function(edges, sizes) take(build(edges), sizes))
  })
}

# Hands `take` the stream, or else each file of the folder, with its header and its number of samples.
read_outputs <- function(output, options, session, take) {
  read <- function(path, count, ...) {
    source <- open_source(path, ...)
    on.exit(source$close())
    header <- read_header(source)
    take(source, header, count)
  }
  folder <- options[["folder"]]
  if (is.null(folder)) read(output, options[["n"]], function(wait) running(session, wait))
  while (running(session)) next
  if (!is.null(folder)) {
    for (path in file.path(absolute(folder), sprintf("sample-%06d.syb", seq_len(options[["n"]]) - 1L))) read(path, 1)
  }
}

# Returns the samples, or what `fun` makes of each, in which case only one exists at a time.
map_samples <- function(graph, options, session, fun) {
  output <- start_samples(graph, options, session)
  results <- vector("list", options[["n"]])
  done <- 0
  tick <- ticker(options[["n"]], session)
  read_samples(output, graph, options, session, function(make, sizes) {
    last <- 0L
    for (size in sizes) {
      sample <- make(if (size > 0L) (last + 1L):(last + size) else integer())
      last <- last + size
      done <<- done + 1
      if (is.null(fun)) {
        results[[done]] <<- sample
      } else {
        results[done] <<- list(fun(sample))
        tick(done)
      }
    }
    tick(done)
  })
  results
}

# The program reports its own progress. Once it has ended, R reports what remains.
ticker <- function(n, session) {
  due <- proc.time()[[3]] + 2
  function(done) {
    if (!session$progress || proc.time()[[3]] < due || done == n) return()
    due <<- proc.time()[[3]] + 10
    if (session$process$is_alive()) return(running(session, 0))
    counts <- formatC(c(done, n), format = "d", big.mark = ",")
    show_progress(sprintf("%s of %s samples (%.0f%%) handled in R", counts[1], counts[2], 100 * done / n))
  }
}
