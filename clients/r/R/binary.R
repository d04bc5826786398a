# The binary format. A header has `kind`, `labels`, `left` (the number of left nodes, which come first), `weighted`
# and `layers`. Edges have `from` and `to`, as places among the labels from 1, and perhaps `weight` and `layer`.

signature <- as.raw(c(0x89, 0x53, 0x59, 0x42, 0x0d, 0x0a, 0x1a, 0x0a))
kinds <- c("undirected", "directed", "bipartite")

write_binary <- function(path, header, edges = list(), groups = NULL) {
  file <- file(path, "wb")
  on.exit(close(file))
  int32 <- function(x) writeBin(as.integer(x), file, endian = "little")
  int64 <- function(x) int32(rbind(x, 0))
  group_names <- unique(groups)
  text <- writeBin(as.character(c(header$labels, header$layers, group_names)), raw(), useBytes = TRUE)
  writeBin(signature, file)
  int64(c(
    1, match(header$kind, kinds) - 1, length(header$labels), header$left, !is.null(edges$weight),
    length(header$layers), length(group_names), length(text)
  ))
  writeBin(text, file)
  int32(match(groups, group_names) - 1L)
  int64(length(edges$from))
  int32(c(edges$from, edges$to, edges$layer) - 1L)
  writeBin(as.double(edges$weight), file, endian = "little")
}

# A source is a file that may still be growing. `await(bytes)` returns how many bytes are unread,
# which are at least that many, and `read` takes some.
open_source <- function(path, growing = function(wait) FALSE) {
  file <- file(path, "rb", raw = TRUE)
  taken <- 0
  await <- function(bytes) {
    more <- TRUE
    while ((unread <- file.size(path) - taken) < bytes) {
      if (!more) refuse("the samples in ", basename(path), " are cut short")
      more <- growing(5)
    }
    unread
  }
  read <- function(what, n) {
    bytes <- if (what == "raw") n else 4 * n
    await(bytes)
    taken <<- taken + bytes
    readBin(file, what, n, endian = "little")
  }
  list(await = await, read = read, close = function() close(file))
}

read_header <- function(source) {
  start <- source$read("raw", 72)
  field <- readBin(start[-(1:8)], "integer", 16, endian = "little")[c(TRUE, FALSE)]
  if (!identical(start[1:8], signature) || field[1] != 1) {
    refuse("the samples are not in version 1 of the binary format: update this package and the program together")
  }
  text <- readBin(source$read("raw", field[8]), "character", field[3] + field[6])
  Encoding(text) <- "UTF-8"
  source$read("integer", if (field[7] > 0) field[3] else 0)
  list(
    kind = kinds[field[2] + 1], labels = text[seq_len(field[3])], left = field[4],
    weighted = field[5] == 1, layers = text[field[3] + seq_len(field[6])]
  )
}

# Reads n graphs, in batches that fit the cache. `take` gets the edges of several, and how many each has.
read_graphs <- function(source, header, n, take) {
  layered <- length(header$layers) > 0
  width <- 2 + layered + 2 * header$weighted
  words <- integer()
  while (n > 0) {
    if (length(words) == 0) words <- source$read("integer", 1)
    lacking <- 2 - length(words) + width * words[1]
    words <- c(words, source$read("integer", max(lacking, min(source$await(4 * lacking) %/% 4, 2^16))))
    first <- record_starts(words, width) + 2
    sizes <- words[first - 2]
    end <- first[length(first)] + width * sizes[length(sizes)] - 1
    column <- function(i, each = 1) words[sequence(each * sizes, first + i * sizes)]
    edges <- list(from = column(0) + 1L, to = column(1) + 1L, layer = if (layered) column(2) + 1L)
    if (header$weighted) {
      bytes <- writeBin(column(2 + layered, 2), raw(), endian = "little")
      edges$weight <- readBin(bytes, "double", sum(sizes), endian = "little")
    }
    take(edges, sizes)
    words <- words[seq.int(end + 1, length.out = length(words) - end)]
    n <- n - length(sizes)
  }
}

# Where each whole graph starts. There is at least one, and in most models all have its size.
record_starts <- function(words, width) {
  stride <- 2 + width * words[1]
  starts <- seq.int(1, by = stride, length.out = length(words) %/% stride)
  starts <- starts[cumsum(words[starts] != words[1]) == 0]
  at <- starts[length(starts)] + stride
  while (at <= length(words) && (following <- at + 2 + width * words[at]) <= length(words) + 1) {
    starts[length(starts) + 1] <- at
    at <- following
  }
  starts
}
