# Drawing samples.

sy_sample <- function(x, n = 1, seed = NULL, ..., fun = NULL, kind = NULL, keep = NULL, weights = NULL, groups = NULL,
                      forbid = NULL, layers = NULL, density = NULL, min_weight = NULL, chain = NULL,
                      supersteps = NULL, exact_p = FALSE, threads = NULL, folder = NULL, access = NULL,
                      progress = getOption("switchyard.progress", TRUE)) {
  options <- gather_options(mget(setdiff(names(formals()), c("x", "seed", "...", "fun", "progress"))), list(...))
  if (!is.null(fun)) fun <- match.fun(fun)
  session <- open_session(progress)
  on.exit(close_session(session))
  graph <- as_graph(x, options, session)
  options <- program_options(options, list(graph), session)
  options$seed <- settle_seed(seed, folder)
  structure(map_samples(graph, options, session, fun), seed = shown_seed(options$seed))
}

# Returns the samples, or what `fun` makes of each, in which case only one exists at a time.
map_samples <- function(graph, options, session, fun) {
  n <- options[["n"]]
  results <- vector("list", n)
  done <- 0
  build <- NULL
  tick <- ticker(n, session)
  take <- function(edges, sizes) {
    make <- build(edges)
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
  }
  read <- function(path, count, ...) {
    source <- open_source(path, ...)
    on.exit(source$close())
    header <- read_header(source)
    build <<- build %||% builder_for(graph, header)
    read_graphs(source, header, count, take)
  }

  output <- start(session, c("sample", graph$file, "--format=binary", as_flags(options)))
  if (is.null(options[["folder"]])) read(output, n, function(wait) running(session, wait))
  while (running(session)) next
  if (!is.null(options[["folder"]])) {
    for (path in file.path(absolute(options[["folder"]]), sprintf("sample-%06d.syb", seq_len(n) - 1L))) read(path, 1)
  }
  results
}

# The program reports its own progress. Once it has ended, R reports what remains.
ticker <- function(n, session) {
  due <- proc.time()[[3]] + 2
  function(done) {
    if (!session$progress || proc.time()[[3]] < due || done == n || session$process$is_alive()) return()
    due <<- proc.time()[[3]] + 10
    counts <- formatC(c(done, n), format = "d", big.mark = ",")
    show_progress(sprintf("%s of %s samples (%.0f%%) handled in R", counts[1], counts[2], 100 * done / n))
  }
}
