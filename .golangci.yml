version: "2"

linters:
  default: standard
  enable:
    - asciicheck
    - bidichk
    - copyloopvar
    - depguard
    - durationcheck
    - errorlint
    - forbidigo
    - gochecknoinits
    - gocritic
    - makezero
    - misspell
    - nilerr
    - nolintlint
    - reassign
    - revive
    - unconvert
    - usestdlibvars
    - usetesting
    - wastedassign
  settings:
    depguard:
      # Data flows one way: source, syntax, CPS, flow facts, CPS, output. Each rule
      # lists all of ours that a group may import, and names only groups above it.
      # Nothing is listed for the doors (the root package, scheme, prescheme and internal/server) or
      # for internal/oracle, which may import any group and which no group may import.
      rules:
        cps:
          files: ["${base-path}/cps/**", "!$test"]
          list-mode: lax
          deny: [{pkg: github.com/schemeflow/schemeflow, desc: see docs/architecture.md}]
          allow:
            - github.com/schemeflow/schemeflow/cps
        base:
          files: ["${base-path}/internal/base/**", "!$test"]
          list-mode: lax
          deny: [{pkg: github.com/schemeflow/schemeflow, desc: see docs/architecture.md}]
          allow:
            - github.com/schemeflow/schemeflow/internal/base
        runtime:
          files: ["${base-path}/internal/runtime/**", "!$test"]
          list-mode: lax
          deny: [{pkg: github.com/schemeflow/schemeflow, desc: see docs/architecture.md}]
          allow:
            - github.com/schemeflow/schemeflow/cps
            - github.com/schemeflow/schemeflow/internal/base
            - github.com/schemeflow/schemeflow/internal/runtime
        syntax:
          files: ["${base-path}/internal/syntax/**", "!$test"]
          list-mode: lax
          deny: [{pkg: github.com/schemeflow/schemeflow, desc: see docs/architecture.md}]
          allow:
            - github.com/schemeflow/schemeflow/cps
            - github.com/schemeflow/schemeflow/internal/base
            - github.com/schemeflow/schemeflow/internal/runtime
            - github.com/schemeflow/schemeflow/internal/syntax
        frontend:
          files: ["${base-path}/frontend/**", "!$test"]
          list-mode: lax
          deny: [{pkg: github.com/schemeflow/schemeflow, desc: see docs/architecture.md}]
          allow:
            - github.com/schemeflow/schemeflow/cps
            - github.com/schemeflow/schemeflow/internal/base
            - github.com/schemeflow/schemeflow/internal/runtime
            - github.com/schemeflow/schemeflow/internal/syntax
            - github.com/schemeflow/schemeflow/frontend
        absdomain:
          files: ["${base-path}/absdomain/**", "!$test"]
          list-mode: lax
          deny: [{pkg: github.com/schemeflow/schemeflow, desc: see docs/architecture.md}]
          allow:
            - github.com/schemeflow/schemeflow/cps
            - github.com/schemeflow/schemeflow/internal/base
            - github.com/schemeflow/schemeflow/absdomain
        analysis:
          files: ["${base-path}/{visited,gc,cfa}/**", "!$test"]
          list-mode: lax
          deny: [{pkg: github.com/schemeflow/schemeflow, desc: see docs/architecture.md}]
          allow:
            - github.com/schemeflow/schemeflow/cps
            - github.com/schemeflow/schemeflow/internal/base
            - github.com/schemeflow/schemeflow/absdomain
            - github.com/schemeflow/schemeflow/visited
            - github.com/schemeflow/schemeflow/gc
            - github.com/schemeflow/schemeflow/cfa
        optimize:
          files: ["${base-path}/optimize/**", "!$test"]
          list-mode: lax
          deny: [{pkg: github.com/schemeflow/schemeflow, desc: see docs/architecture.md}]
          allow:
            - github.com/schemeflow/schemeflow/cps
            - github.com/schemeflow/schemeflow/internal/base
            - github.com/schemeflow/schemeflow/absdomain
            - github.com/schemeflow/schemeflow/gc
            - github.com/schemeflow/schemeflow/cfa
            - github.com/schemeflow/schemeflow/optimize
        language:
          files: ["${base-path}/internal/language/**", "!$test"]
          list-mode: lax
          deny: [{pkg: github.com/schemeflow/schemeflow, desc: see docs/architecture.md}]
          allow:
            - github.com/schemeflow/schemeflow/cps
            - github.com/schemeflow/schemeflow/internal/base
            - github.com/schemeflow/schemeflow/internal/runtime
            - github.com/schemeflow/schemeflow/internal/syntax
            - github.com/schemeflow/schemeflow/absdomain
            - github.com/schemeflow/schemeflow/cfa
            - github.com/schemeflow/schemeflow/optimize
            - github.com/schemeflow/schemeflow/internal/language
        front-ends:
          files: ["${base-path}/internal/frontend/**", "!$test"]
          list-mode: lax
          deny: [{pkg: github.com/schemeflow/schemeflow, desc: see docs/architecture.md}]
          allow:
            - github.com/schemeflow/schemeflow/cps
            - github.com/schemeflow/schemeflow/internal/base
            - github.com/schemeflow/schemeflow/internal/runtime
            - github.com/schemeflow/schemeflow/internal/syntax
            - github.com/schemeflow/schemeflow/frontend
            - github.com/schemeflow/schemeflow/absdomain
            - github.com/schemeflow/schemeflow/internal/language
            - github.com/schemeflow/schemeflow/internal/frontend
        backend:
          files: ["${base-path}/internal/backend/**", "!$test"]
          list-mode: lax
          deny: [{pkg: github.com/schemeflow/schemeflow, desc: see docs/architecture.md}]
          allow:
            - github.com/schemeflow/schemeflow/cps
            - github.com/schemeflow/schemeflow/internal/base
            - github.com/schemeflow/schemeflow/internal/runtime
            - github.com/schemeflow/schemeflow/internal/syntax
            - github.com/schemeflow/schemeflow/absdomain
            - github.com/schemeflow/schemeflow/cfa
            - github.com/schemeflow/schemeflow/internal/language
            - github.com/schemeflow/schemeflow/internal/backend
        diagnose:
          files: ["${base-path}/internal/diagnose/**", "!$test"]
          list-mode: lax
          deny: [{pkg: github.com/schemeflow/schemeflow, desc: see docs/architecture.md}]
          allow:
            - github.com/schemeflow/schemeflow/cps
            - github.com/schemeflow/schemeflow/internal/base
            - github.com/schemeflow/schemeflow/absdomain
            - github.com/schemeflow/schemeflow/cfa
            - github.com/schemeflow/schemeflow/internal/language/vocabulary
            - github.com/schemeflow/schemeflow/internal/diagnose
        present:
          files: ["${base-path}/internal/present/**", "!${base-path}/internal/present/workspace/**", "!$test"]
          list-mode: lax
          deny: [{pkg: github.com/schemeflow/schemeflow, desc: see docs/architecture.md}]
          allow:
            - github.com/schemeflow/schemeflow/cps
            - github.com/schemeflow/schemeflow/internal/base
            - github.com/schemeflow/schemeflow/internal/diagnose
            - github.com/schemeflow/schemeflow/internal/syntax/source
            - github.com/schemeflow/schemeflow/internal/syntax/spelling
            - github.com/schemeflow/schemeflow/internal/syntax/xref
            - github.com/schemeflow/schemeflow/internal/present
        workspace:
          files: ["${base-path}/internal/present/workspace/**", "!$test"]
          list-mode: lax
          deny: [{pkg: github.com/schemeflow/schemeflow, desc: see docs/architecture.md}]
          allow:
            - github.com/schemeflow/schemeflow/cps
            - github.com/schemeflow/schemeflow/internal/syntax
            - github.com/schemeflow/schemeflow/frontend
            - github.com/schemeflow/schemeflow/gc
            - github.com/schemeflow/schemeflow/cfa
            - github.com/schemeflow/schemeflow/internal/frontend
            - github.com/schemeflow/schemeflow/internal/diagnose
        redex:
          files: ["${base-path}/redex/**", "!$test"]
          list-mode: lax
          deny: [{pkg: github.com/schemeflow/schemeflow, desc: see docs/architecture.md}]
          allow:
            - github.com/schemeflow/schemeflow/cps
            - github.com/schemeflow/schemeflow/internal/base
            - github.com/schemeflow/schemeflow/internal/runtime
            - github.com/schemeflow/schemeflow/internal/syntax
            - github.com/schemeflow/schemeflow/scheme
            - github.com/schemeflow/schemeflow/redex
        command-uses-the-public-api:
          files: ["${base-path}/cmd/**", "!$test"]
          list-mode: lax
          allow:
            - github.com/schemeflow/schemeflow/redex
            - github.com/schemeflow/schemeflow/internal/frontend/project # the project file holds flags, so it is the command's own
            - github.com/schemeflow/schemeflow/internal/server # so is the language server
          deny:
            - pkg: github.com/schemeflow/schemeflow/
              desc: the command uses only the root package, and redex
    errcheck:
      exclude-functions:
        # These write to a buffer whose Flush reports the error, or to the terminal.
        - fmt.Fprint
        - fmt.Fprintf
        - fmt.Fprintln
    forbidigo:
      forbid:
        - pattern: ^(fmt\.Print.*|print|println|os\.Exit|log\.(Fatal|Print).*)$
          msg: library code neither prints nor exits
    gocritic:
      # These guess at intent, and have guessed only wrongly here.
      disabled-checks: [appendAssign, argOrder, ifElseChain]
    nolintlint:
      require-explanation: true
      require-specific: true
    staticcheck:
      # The QF checks are an editor's suggestions, and revive covers the comments.
      checks: [all, -QF*, -ST1000, -ST1003, -ST1016, -ST1020, -ST1021, -ST1022]
  exclusions:
    rules:
      - path: (^cmd/|^examples/|^bench/|/main\.go$|_test\.go$)
        linters: [forbidigo]
      # Tests misspell names on purpose.
      - path: _test\.go$
        linters: [misspell]
      # An internal method mostly implements an interface, which has the comment.
      - path: internal/
        text: exported method .* should have comment
        linters: [revive]

formatters:
  enable: [gofmt]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
