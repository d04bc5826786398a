# Running the program. A session is one call's private folder, and the process that works in it.

find_program <- function() {
  chosen <- getOption("switchyard.path")
  # Sys.which would start a shell.
  paths <- path.expand(chosen %||% "switchyard")
  if (basename(paths) == paths) paths <- file.path(strsplit(Sys.getenv("PATH"), .Platform$path.sep)[[1]], paths)
  if (.Platform$OS.type == "windows") paths <- c(paths, paste0(paths, ".exe"))
  path <- paths[file.access(paths, 1) == 0 & !dir.exists(paths)][1]
  if (is.na(path)) {
    refuse(
      "the switchyard program is not ", if (is.null(chosen)) "on the PATH" else paste("at", chosen), ".\n",
      "Unpack a release's archive, or run `go install ./cmd/switchyard` in Switchyard's source, which puts it ",
      "in ~/go/bin.\nThen add its folder to the PATH, or set options(switchyard.path = \"~/go/bin/switchyard\")."
    )
  }
  absolute(path)
}

# The program runs in another folder. An absolute path is also never taken for a flag.
absolute <- function(path) {
  path <- path.expand(path)
  if (grepl("^([/\\\\]|[A-Za-z]:)", path)) unname(path) else file.path(getwd(), path)
}

open_session <- function(progress) {
  if (!isTRUE(progress) && !isFALSE(progress)) refuse("progress must be TRUE or FALSE")
  session <- list2env(list(program = find_program(), progress = progress, noticed = character()))
  session$dir <- absolute(tempfile("switchyard-", tempdir(check = TRUE)))
  dir.create(session$dir, mode = "0700")
  session
}

close_session <- function(session) {
  suspendInterrupts({
    process <- session$process
    if (!is.null(process) && process$is_alive()) {
      process$signal(tools::SIGTERM)
      process$wait(30000) # time for a last checkpoint
      process$kill()
    }
    unlink(session$dir, recursive = TRUE, expand = FALSE)
  })
}

# Variables such as SWITCHYARD_DENSITY would change a result behind the caller's back, so only resources pass.
child_variables <- function(dir) {
  variables <- unclass(Sys.getenv())
  resources <- paste0("SWITCHYARD_", c("THREADS", "MEMORY", "ACCESS"))
  variables <- variables[!startsWith(names(variables), "SWITCHYARD_") | names(variables) %in% resources]
  if (nzchar(Sys.getenv("SWITCHYARD_ACCESS"))) {
    variables[["SWITCHYARD_ACCESS"]] <- absolute(variables[["SWITCHYARD_ACCESS"]])
  }
  variables[c("TMPDIR", "TMP", "TEMP")] <- dir
  variables
}

# Starts the program, and returns the file that gets its output. A muted run shows only its error.
start <- function(session, arguments, muted = FALSE) {
  state <- globalenv()$.Random.seed # processx draws a name from R's generator
  on.exit(if (!is.null(state)) assign(".Random.seed", state, globalenv())) # nolint: object_name_linter.
  output <- file.path(session$dir, "_output")
  session$failure <- character()
  session$muted <- muted
  suspendInterrupts(session$process <- processx::process$new(
    session$program, arguments,
    stdout = output, stderr = "|", wd = session$dir, env = child_variables(session$dir), encoding = "UTF-8"
  ))
  output
}

# Passes on what the program says within `wait` milliseconds. Returns FALSE once it has ended well.
running <- function(session, wait = 200) {
  process <- session$process
  if (process$is_incomplete_error()) {
    process$poll_io(wait)
    for (line in process$read_error_lines()) relay(session, line)
    return(TRUE)
  }
  process$wait()
  status <- process$get_exit_status()
  if (length(session$failure) > 0) refuse(sub("^switchyard: ", "", paste(session$failure, collapse = "\n")))
  if (!identical(status, 0L)) refuse("the switchyard program ended with status ", status)
  FALSE
}

relay <- function(session, line) {
  line <- gsub(paste0(session$dir, "/"), "", line, fixed = TRUE)
  line <- sub("^(\\w+: )_(groups|forbid|pairs|values)", "\\1\\2", line)
  if (length(session$failure) > 0 || grepl("^(switchyard|panic|fatal error): ", line)) {
    session$failure <- c(session$failure, line[!grepl("^Run 'switchyard.* for usage$", line)])
  } else if (session$muted) {
    return()
  } else if (startsWith(line, "notice: ") && !line %in% session$noticed) {
    session$noticed <- c(session$noticed, line)
    notify(substring(line, 9))
  } else if (session$progress && grepl("^[0-9,]+ of [0-9,]+ [a-z ]+ \\([0-9]+%\\)", line)) {
    show_progress(line)
  }
}

run <- function(session, arguments, muted = FALSE) {
  output <- start(session, arguments, muted)
  while (running(session)) next
  output
}
