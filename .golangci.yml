version: "2"

linters:
  default: standard
  enable: [containedctx, copyloopvar, errorlint, gocritic, misspell, nilerr, nolintlint, unconvert, unparam, usestdlibvars]
  settings:
    misspell:
      ignore-rules: [neighbor, orientato]
    staticcheck:
      # The assembly generator imports avo with a dot, as avo's manual does.
      dot-import-whitelist:
        - github.com/mmcloughlin/avo/build
        - github.com/mmcloughlin/avo/operand
        - github.com/mmcloughlin/avo/reg

formatters:
  enable: [gofmt, goimports]
  settings:
    goimports:
      local-prefixes: [github.com/switchyard-graphs/switchyard]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
