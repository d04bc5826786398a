# The package's errors, warnings and messages.

condition <- function(class, ...) structure(list(message = paste0(...), call = NULL), class = c(class, "condition"))

refuse <- function(...) stop(condition(c("switchyard_error", "error"), ...))

notify <- function(...) warning(condition(c("switchyard_notice", "warning"), ...))

show_progress <- function(...) message(condition(c("switchyard_progress", "message"), ..., "\n"))

need <- function(package) {
  if (!requireNamespace(package, quietly = TRUE)) refuse("this needs the package ", package, ": install it")
}

quoted <- function(text) toString(encodeString(utils::head(text, 5), quote = "\""))

`%||%` <- function(a, b) if (is.null(a)) b else a
