leftovers <- function() list.files(tempdir(), "^switchyard")

children <- function(pid = Sys.getpid()) {
  Filter(function(p) ps::ps_status(p) != "zombie", ps::ps_children(ps::ps_handle(pid)))
}

test_that("a missing program says how to get it", {
  withr::local_options(switchyard.path = file.path(tempdir(), "absent"))
  refuses(sy_sample(diag(2)), "go install")
})

test_that("seeds follow set.seed, and a given one leaves the generator alone", {
  needs()
  x <- community() > 0
  first <- withr::with_seed(1, sy_sample(x))
  expect_identical(withr::with_seed(1, sy_sample(x)), first)
  expect_false(identical(withr::with_seed(2, sy_sample(x))[[1]], first[[1]]))
  after <- withr::with_seed(3, list(sy_sample(x, seed = attr(first, "seed")), runif(1)))
  expect_identical(after, list(first, withr::with_seed(3, runif(1))))
  withr::local_envvar(SWITCHYARD_CHAIN = "classic")
  expect_identical(withr::with_seed(1, sy_sample(x)), first)
})

test_that("a folder resumes with its own seed, whatever its name", {
  needs()
  withr::local_dir(withr::local_tempdir())
  x <- community() > 0
  seed <- "18446744073709551615"
  sy_sample(x, 2, seed, folder = "-a $b")
  expect_identical(sy_sample(x, 4, folder = "-a $b"), sy_sample(x, 4, seed))
  refuses(sy_sample(!x, folder = "-a $b"), "graph")
  corner <- function(m) m[1, 1]
  first <- sy_compare(x, corner, n = 5, folder = "own")
  longer <- sy_compare(x, corner, n = 30, folder = "own")
  expect_identical(longer$mean, sy_compare(x, corner, attr(first, "seed"), n = 30)$mean)
  write.csv(x + 0, "--help")
  expect_identical(attr(sy_sample("--help")[[1]], "kind"), "bipartite")
})

test_that("errors carry the program's message, and leave nothing behind", {
  needs("ps")
  refuses(sy_compare(karate(), "nope"), "^unknown statistic \"nope\"")
  refuses(sy_compare(c("absent-1.csv", "absent-2.csv")), "absent-1.*\n.*absent-2")
  refuses(sy_sample(karate(), wieghts = "shuffle"), "unknown argument \"wieghts\"")
  refuses(sy_sample(karate(), seed = 1.5), "whole number")
  expect_error(sy_sample(karate(), 1e6, fun = function(g) stop("mine")), "mine")
  expect_length(leftovers(), 0)
  expect_length(children(), 0)
})

test_that("long work shows progress, and an interrupt leaves nothing behind", {
  needs("ps")
  skip_on_os("windows")
  interrupt <- function(m) {
    expect_match(conditionMessage(m), "of 100,000,000 samples")
    expect_length(children(), 1)
    expect_length(leftovers(), 1)
    tools::pskill(Sys.getpid(), tools::SIGINT)
    invokeRestart("muffleMessage")
  }
  outcome <- tryCatch(
    withCallingHandlers(sy_compare(karate(), n = 1e8, threads = 1), switchyard_progress = interrupt),
    interrupt = function(i) "interrupted"
  )
  expect_identical(outcome, "interrupted")
  expect_length(leftovers(), 0)
  expect_length(children(), 0)
})

test_that("a cluster gives the local result", {
  needs()
  dir <- withr::local_tempdir()
  serve <- processx::process$new(program(), c("serve", "--dir", dir))
  withr::defer(serve$kill())
  access <- file.path(dir, c("access.json", "worker.json"))
  for (i in 1:600) if (!all(file.exists(access))) Sys.sleep(0.05)
  worker <- processx::process$new(program(), c("worker", "--threads=1", "--access", access[2]))
  withr::defer(worker$kill())
  x <- community() > 0
  expect_identical(sy_sample(x, 5, 1, access = access[1]), sy_sample(x, 5, 1))
  stats <- list("nodf", corner = function(m) m[1, 1])
  expect_identical(sy_compare(x, stats, 1, n = 20, access = access[1])$mean, sy_compare(x, stats, 1, n = 20)$mean)
  jobs <- processx::run(program(), c("jobs", "--json", "--access", access[1]))$stdout
  expect_match(jobs, "nodf")
})
