version: "2"

linters:
  default: standard
  enable: [containedctx, copyloopvar, depguard, errorlint, gocritic, misspell, nilerr, nolintlint, unconvert, unparam, usestdlibvars]
  settings:
    misspell:
      ignore-rules: [neighbor]
    staticcheck:
      # The assembly generator imports avo with a dot, as avo's manual does.
      dot-import-whitelist:
        - github.com/mmcloughlin/avo/build
        - github.com/mmcloughlin/avo/operand
        - github.com/mmcloughlin/avo/reg
    depguard:
      rules:
        only-the-store-imports-bbolt:
          files: ["!**/store/*.go"]
          deny:
            - pkg: go.etcd.io/bbolt

formatters:
  enable: [gofmt, goimports]
  settings:
    goimports:
      local-prefixes: [github.com/switchyard-graphs/switchyard]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
