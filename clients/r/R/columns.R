# Which of an edge table's columns, or of igraph's edge attributes, hold the weights and the layers.

# Returns their names, and their values. `chosen` is the caller's choice for the weights, and `argument` its name.
edge_columns <- function(columns, options, chosen, argument) {
  layer <- options[["layers"]]
  absent <- setdiff(c(layer, chosen), c(names(columns), NA))
  if (length(absent) > 0) refuse("the edges have no column or attribute ", quoted(absent))
  weight <- chosen %||% guess_weights(columns[setdiff(names(columns), layer)], options, argument)
  values <- if (!is.na(weight)) columns[[weight]]
  if (!is.null(values) && !is_numbers(values)) refuse("the weights in ", quoted(weight), " must be numbers")
  list(
    weight_name = if (is.na(weight)) "weight" else weight, layer_name = layer, used = c(weight, layer),
    weight = if (is.logical(values)) as.integer(values) else values, layer = if (!is.null(layer)) columns[[layer]]
  )
}

is_numbers <- function(x) (is.numeric(x) || is.logical(x)) && !inherits(x, "integer64")

guess_weights <- function(columns, options, argument) {
  named <- function(pattern) grep(pattern, names(columns), ignore.case = TRUE, value = TRUE)
  weights <- named("^weights?$")
  if (length(weights) == 0) weights <- named("^(counts?|abundances?|freq|frequency)$")
  signs <- if (keeps_signs(options)) named("^signs?$")
  sizes_matter <- any(c("weights", "density", "min_weight") %in% names(options))
  found <- if (length(signs) > 0 && !sizes_matter) signs else c(weights, signs)
  if (length(found) == 0 && (keeps_signs(options) || sizes_matter)) {
    found <- setdiff(names(Filter(is.numeric, columns)), named("(^|[._ ])id$|^(year|date|time)"))
    if (length(found) == 1) notify("took the weights from ", quoted(found))
  }
  if (length(found) > 1) refuse("the weights could be any of ", quoted(found), ": choose with ", argument)
  c(found, NA)[1]
}
