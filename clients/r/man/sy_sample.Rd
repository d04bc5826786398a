\name{sy_sample}
\alias{sy_sample}
\alias{switchyard}
\alias{switchyard-package}
\title{Draw Random Graphs with a Network's Degrees}
\description{
Draws uniform random simple graphs in which every node has the degree that it has in \code{x}.
The \command{switchyard} program does the work, so a seed gives the samples that it gives there.

The samples stand for the null hypothesis that \code{x} is one more such draw: that its degrees, and whatever else the
model keeps, explain it. \code{\link{sy_compare}} tests that, and gives each statistic a two-sided \code{p}, a \code{q}
that allows for their number, and a \code{verdict} of \code{"higher"} or \code{"lower"} if \code{q} is clearly at most 0.05.
}
\usage{
sy_sample(x, n = 1, seed = NULL, ..., fun = NULL, simplify = FALSE,
  kind = NULL, keep = NULL, weights = NULL, groups = NULL, forbid = NULL,
  layers = NULL, density = NULL, min_weight = NULL, chain = NULL,
  supersteps = NULL, exact_p = FALSE, threads = NULL, folder = NULL,
  access = NULL, progress = getOption("switchyard.progress", TRUE),
  null = NULL)
}
\arguments{
\item{x}{A graph of \pkg{igraph}, \pkg{tidygraph} or \pkg{network}, a matrix of base R or \pkg{Matrix}, a data frame, or
  the path of a file.}
\item{n}{The number of samples.}
\item{seed}{A whole number, or from \eqn{2^{53}}{2^53} on its digits as text. By default it is the seed of the run in
  \code{folder}, or else is drawn from R's generator, and so follows \code{\link{set.seed}}.}
\item{\dots}{Further flags of the program, with \code{_} for \code{-}. For any \code{x}: \code{weight_column},
  \code{sign_column}, \code{group_column}, \code{merge}, \code{missing}, \code{largest_component}, \code{memory} and
  \code{checkpoint_every}. For a table or a path: \code{columns}, \code{input_format}, \code{ignore_columns},
  \code{ignore_rows}, \code{keep_margins}, \code{match}, \code{na_labels} and \code{exact_labels}. For a path:
  \code{header}, \code{delimiter}, \code{sheet}, \code{encoding} and \code{variable}.}
\item{fun}{A function whose result is kept in place of each sample, so that one sample is in memory at a time.}
\item{simplify}{Whether to return one array with sample \code{i} in \code{[, , i]}. For a matrix of base R it holds the
  matrices. For a graph object it holds two columns of vertex ids, without weights or layers, which is the
  fastest way to many small samples.}
\item{kind}{\code{"undirected"}, \code{"directed"} or \code{"bipartite"}, in place of the rules below.}
\item{null}{A model that keeps less than the degrees, such as \code{"edges"} for only their number.}
\item{keep}{What to keep besides the degrees: any of \code{"connected"}, \code{"mutual"}, \code{"joint-degrees"},
  \code{"group-edges"}, \code{"signs"} and \code{"layer-overlap"}.}
\item{weights}{The model of the weights: \code{"strength-rewire"}, \code{"shuffle"}, \code{"out-strength"},
  \code{"strength"} or \code{"counts"}. Without one, or \code{keep = "signs"}, samples have no weights.}
\item{groups}{Each node's group: a vector named by labels, or in the order of the vertices, or of the rows and then,
  if bipartite, the columns; a list with each group's labels as text; a data frame, read as its file would be, with the
  nodes in a column or the row names;
  \pkg{igraph}'s communities; the name of a vertex
  attribute; or a path.}
\item{forbid}{Pairs that may never be edges: two columns of labels, a logical matrix, an \pkg{igraph} graph or a path.
  The vertex ids of a graph without names are read as labels.}
\item{layers}{The column or edge attribute of each edge's type. Every type keeps its own degrees.}
\item{density}{Keep the heaviest edges, up to this share of all pairs.}
\item{min_weight}{Keep the edges of at least this weight.}
\item{chain}{\code{"global"} (the default), \code{"classic"}, or \code{"curveball"} for dense graphs.}
\item{supersteps}{The length of each sample's chain. By default the program chooses it.}
\item{exact_p}{Start all samples from one hub, as Besag and Clifford do. Then p-values are valid however slowly the
  chain mixes, and the samples are not independent.}
\item{threads}{The most threads to use. By default, all cores.}
\item{folder}{A folder that keeps the run. The same call resumes it, and a larger \code{n} extends it.}
\item{access}{The \file{access.json} of a cluster to run on.}
\item{progress}{Whether long work shows its progress as messages.}
}
\value{
A list of \code{n} samples, or with \code{simplify} an array, whose attribute \code{seed} is the seed.

A sample has the class of \code{x}, with its order of nodes, isolated nodes, vertex and graph attributes, dimnames and
storage mode. Of the edges' attributes it has only the weights and layers of the model. A matrix loses any totals, and a
data frame keeps its columns of labels. A factor gains a level only if the sample needs it. A table of edges has the
attribute \code{kind}, and is read as that kind if it is passed back. A triangular or diagonal \pkg{Matrix} becomes a
general one.

For a path it is a data frame of \code{source} and \code{target} as text, and any \code{weight} and \code{layer}.
Its attributes are \code{kind}, \code{nodes} (all labels) and \code{left} (how many of them, from the first, are
on the left of a bipartite graph).
}
\section{How x is read}{
Loops and repeated edges are dropped, with a warning. A weight of 0 is no edge.

A data frame or a matrix means what its file would mean to the program, whose manual has the rules in
\file{docs/formats.md}. A warning tells of what it assumed, and an error lists the arguments that settle a doubt.

A graph object is bipartite if \pkg{network} says so, or if its vertex attribute \code{type} is \code{FALSE} on the left
and \code{TRUE} on the right. \code{type} or \code{bipartite} may also have any two values that every edge joins, with the
lesser on the left. Its weights are in the edge attribute \code{weight_column}, or \code{weight}, or else \code{count},
\code{abundance} or \code{Freq}. Signs alone are first looked for in \code{sign}, and
\code{sign_column} gives the weights the signs of another attribute. A model that needs weights otherwise
takes the only attribute of numbers, with a warning.

The nodes of a graph object or a matrix are labelled by their names if these are distinct and not empty, and otherwise by
their positions from 1.
}
\section{The program}{
It is \code{getOption("switchyard.path")}, or else the one that was installed with the package, or else
\command{switchyard} on the \env{PATH}. The first call starts it, and it ends with R. Its notices are warnings of class
\code{switchyard_notice}, and its errors have the class \code{switchyard_error}. Both have a field \code{id}, such as
\code{"kind"} or \code{"input"}, which does not depend on their wording. Progress has the class \code{switchyard_progress}.
}
\seealso{\code{\link{sy_compare}}, \code{\link{sy_commsim}}}
\examples{
has_program <- nzchar(Sys.which("switchyard")) ||
  nzchar(system.file("bin", package = "switchyard"))
if (has_program) {
  edges <- data.frame(from = c("a", "a", "b", "c", "d"), to = c("b", "c", "c", "d", "e"))
  sy_sample(edges, n = 2, seed = 1, kind = "undirected")
}
}
