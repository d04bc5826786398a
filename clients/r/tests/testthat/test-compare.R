test_that("the table is the command's JSON", {
  needs()
  path <- as_csv(igraph::as_data_frame(karate()), row.names = FALSE)
  expected <- command_json(path, "-n50", "--stat=triangles,motifs4")$statistics
  result <- sy_compare(karate(), c("triangles", "motifs4"), 1, n = 50)
  expect_equal(as.list(result)[names(expected)], as.list(expected), tolerance = 0)
  expected <- command_json(path, "-n50", "--per=edge")$rows
  result <- quietly(sy_compare(karate(), seed = 1, n = 50, per = "edge"))
  expect_named(result, names(expected))
  expect_equal(as.list(result)[1:10], as.list(expected)[1:10], tolerance = 0)
})

test_that("a function gives what the same built-in statistic gives", {
  needs()
  count <- function(g) sum(igraph::count_triangles(g)) / 3
  for (exact in c(FALSE, TRUE)) {
    stats <- list("triangles", count = count, "a, \"b\"" = function(g) c(third = 1 / 3, none = NA))
    result <- quietly(sy_compare(karate(), stats, 1, n = 50, exact_p = exact))
    expect_identical(result$name, c("triangles", "count", "a, \"b\"/third", "a, \"b\"/none"))
    expect_identical(unlist(result[1, 2:10]), unlist(result[2, 2:10]))
    expect_identical(result$observed[3:4], c(1 / 3, NA))
  }
  expect_identical(sy_compare(karate(), list(count, igraph::diameter), n = 2)$name, c("count", "diameter"))
  refuses(sy_compare(karate(), function(g) 1:2), "distinct names")
  refuses(sy_compare(karate(), function(g) table(igraph::count_triangles(g)), 1), "same names every time")
  refuses(sy_compare(karate(), count, per = "node"), "only built-in")
})

test_that("a function sees the observed graph as the program read it", {
  needs()
  x <- cor(mtcars)
  result <- quietly(sy_compare(x, list("edges", cells = sum), n = 5, density = c(0.2, 0.3)))
  expect_identical(result$density, c(0.2, 0.2, 0.3, 0.3))
  expect_identical(result$observed, c(11, 22, 16, 32))
  expect_identical(result$mean, result$observed)
  refuses(sy_report(result), "from 1 to 2")
})

test_that("a study has each graph's own result, and resumes", {
  needs()
  graphs <- list("../a b" = karate(), "--help" = igraph::make_graph("Frucht"))
  folder <- withr::local_tempfile()
  study <- sy_compare(graphs, "triangles", n = 20, folder = folder)
  expect_identical(study$file, names(graphs))
  expect_identical(study$mean[2], sy_compare(graphs[[2]], "triangles", attr(study, "seed"), n = 20)$mean)
  expect_identical(sy_compare(graphs, "triangles", n = 20, folder = folder)$mean, study$mean)
})

test_that("listed pairs are those that are tested", {
  needs()
  tested <- function(...) {
    result <- quietly(sy_compare(community(), n = 5, per = "pair", ...))
    c(result$source, result$target, result$name)
  }
  expect_identical(tested(pairs = cbind("site1", "site2")), c("site1", "site2", "shared"))
  expect_identical(tested(pairs = cbind("a", "b"), transpose = TRUE), c("a", "b", "shared"))
  expect_identical(tested(pairs = cbind("a", "site2")), c("site2", "a", "present"))
  refuses(tested(pairs = cbind("site1", "zebra")), "no node")
})

test_that("a result prints, plots and gives its report", {
  needs()
  withr::local_pdf(NULL)
  whole <- sy_compare(karate(), seed = 7, n = 50, keep = "joint-degrees")
  expect_output(print(whole), "34 nodes, 78 edges; 50 samples, seed 7.*assortativity.*fixed")
  expect_output(print(whole[c("name", "z")]), "triangles")
  expect_silent(plot(whole, main = "karate"))
  expect_match(readLines(sy_report(whole, withr::local_tempfile(), open = FALSE)), "assortativity", all = FALSE)
  nodes <- quietly(sy_compare(karate(), seed = 1, n = 50, per = "node"))
  expect_output(print(nodes), "20 most extreme of 170 rows")
  expect_silent(plot(nodes))
})
