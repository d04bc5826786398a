# Which edge attributes of a graph object hold the weights and the layers.

# Returns their names, and their values.
edge_columns <- function(columns, options) {
  layer <- options[["layers"]]
  chosen <- options[["weight_column"]] %||% options[["variable"]]
  if (identical(options[["weight_column"]], "none")) chosen <- NA
  signs <- options[["sign_column"]]
  absent <- setdiff(c(layer, chosen, signs), c(names(columns), NA))
  if (length(absent) > 0) refuse("the edges have no attribute ", quoted(absent))
  if (!is.null(signs) && !sizes_matter(options)) chosen <- NA
  weight <- chosen %||% guess_weights(columns[setdiff(names(columns), c(layer, signs))], options)
  values <- if (!is.na(weight)) attribute_numbers(columns, weight)
  if (!is.null(signs)) {
    check_signs(signs, options)
    values <- with_signs(values %||% 1, attribute_numbers(columns, signs))
    if (is.na(weight)) weight <- signs
  } else if (keeps_signs(options) && !is.na(weight)) {
    doubt_signs(columns[setdiff(names(columns), layer)], weight)
  }
  list(
    weight_name = if (is.na(weight)) "weight" else weight, layer_name = layer,
    weight = values, layer = if (!is.null(layer)) columns[[layer]]
  )
}

attribute_numbers <- function(columns, name) {
  values <- columns[[name]]
  if (!is_numbers(values)) refuse("the edge attribute ", quoted(name), " must hold numbers")
  if (is.logical(values)) as.integer(values) else values
}

with_signs <- function(weights, signs) {
  if (any(weights < 0 & signs > 0, na.rm = TRUE)) refuse("an edge's weight is negative, but its sign is positive")
  abs(weights) * sign(signs)
}

check_signs <- function(signs, options) {
  if (length(signs) > 1 || !keeps_signs(options)) refuse("sign_column needs keep = \"signs\", and one edge attribute")
  if (!is.null(options[["min_weight"]])) {
    refuse("for a graph object, min_weight does not combine with sign_column: pass its edges as a data frame")
  }
}

# Refuses signs that are all positive, beside numbers of both signs.
doubt_signs <- function(columns, weight) {
  has_both_signs <- function(x) is_numbers(x) && any(x < 0, na.rm = TRUE) && any(x > 0, na.rm = TRUE)
  mixed <- names(Filter(has_both_signs, columns))
  if (length(mixed) > 0 && !any(columns[[weight]] < 0, na.rm = TRUE)) {
    refuse(
      "no ", quoted(weight), " of an edge is negative, so the signs seem to be elsewhere: ",
      "choose among ", quoted(c(mixed, weight)), " with sign_column"
    )
  }
}

sizes_matter <- function(options) any(c("weights", "density", "min_weight") %in% names(options))

is_numbers <- function(x) (is.numeric(x) || is.logical(x)) && !inherits(x, "integer64")

names_like <- function(columns, pattern) grep(pattern, names(columns), ignore.case = TRUE, value = TRUE)

# The attributes of numbers that are not named as ids or times.
numeric_attributes <- function(columns) {
  setdiff(names(Filter(is.numeric, columns)), names_like(columns, "(^|[._ ])id$|^(year|date|time)"))
}

# The attributes whose names make them the weights. Signs are the sizes too only if there are no other numbers.
named_weights <- function(columns, options) {
  weights <- names_like(columns, "^weights?$")
  if (length(weights) == 0) weights <- names_like(columns, "^(counts?|abundances?|freq|frequency)$")
  signs <- if (keeps_signs(options) && is.null(options[["sign_column"]])) names_like(columns, "^signs?$")
  if (length(signs) == 0) {
    return(weights)
  }
  if (!sizes_matter(options)) {
    return(signs)
  }
  union(if (length(weights) > 0) weights else numeric_attributes(columns), signs)
}

guess_weights <- function(columns, options) {
  found <- named_weights(columns, options)
  if (length(found) == 0 && (keeps_signs(options) || sizes_matter(options))) {
    found <- numeric_attributes(columns)
    if (length(found) == 1) notify("took the weights from ", quoted(found), id = "columns")
  }
  if (length(found) > 1) refuse("the weights could be any of ", quoted(found), ": choose with weight_column")
  c(found, NA)[1]
}
