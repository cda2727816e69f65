version: "2"

run:
  build-tags: [dist]

linters:
  default: standard
  enable: [bodyclose, depguard, errorlint, exhaustive, gocritic, misspell, noctx, revive, unconvert, unparam, usestdlibvars]
  settings:
    errcheck:
      # Closing what was only read, and tidying up, have no failure worth handling.
      exclude-functions: [(io.Closer).Close, (io.ReadCloser).Close, (net.Conn).Close, (net.Listener).Close, (*os.File).Close, (*archive/zip.ReadCloser).Close, os.RemoveAll]
    exhaustive:
      default-signifies-exhaustive: true
    depguard:
      rules:
        framework:
          files: ["!**/internal/provider/**"]
          deny:
            - pkg: github.com/hashicorp/terraform-plugin-framework
              desc: only internal/provider knows the framework
        provider:
          files: ["**/internal/provider/**", "!$test"]
          deny:
            - pkg: terraform-provider-unifiedassurance/internal/api
              desc: the provider reaches the server through a session
            - pkg: terraform-provider-unifiedassurance/internal/transport
              desc: the provider reaches the server through a session
        plain:
          files: ["**/internal/access/*", "**/internal/dialects/*", "**/internal/concurrent/*", "**/internal/retry/*", "!$test"]
          deny:
            - pkg: terraform-provider-unifiedassurance/
              desc: access, concurrent, dialects and retry import nothing else from this module
        stores:
          files: ["**/internal/catalogue/*", "**/internal/collection/*", "**/internal/groups/*", "**/internal/roles/*", "!$test"]
          deny:
            - pkg: terraform-provider-unifiedassurance/internal/transport
              desc: the stores know failures only as package api classifies them
        moves:
          files: ["**/internal/moves/*", "**/internal/prose/*", "!$test"]
          list-mode: strict
          allow:
            - $gostd
            - terraform-provider-unifiedassurance/internal/access
        simulate:
          # The simulation knows no rule.
          files: ["**/internal/review/simulate/*", "!$test"]
          list-mode: strict
          allow:
            - $gostd
            - terraform-provider-unifiedassurance/internal/access
            - terraform-provider-unifiedassurance/internal/moves
            - terraform-provider-unifiedassurance/internal/prose
        reports:
          # The reports are pure: they get a snapshot, and never reach the server.
          files: ["**/internal/review/*", "**/internal/review/judge/*", "**/internal/review/report/*", "**/internal/audit/*", "!$test"]
          list-mode: strict
          allow:
            - $gostd
            - golang.org/x/text
            - terraform-provider-unifiedassurance/internal/access
            - terraform-provider-unifiedassurance/internal/policy
            - terraform-provider-unifiedassurance/internal/prose
            - terraform-provider-unifiedassurance/internal/review/
        files:
          files: ["**/internal/policy/*", "**/internal/team/*", "**/internal/drift/*", "!$test"]
          list-mode: strict
          allow:
            - $gostd
            - golang.org/x/text
            - terraform-provider-unifiedassurance/internal/access
            - terraform-provider-unifiedassurance/internal/export
            - terraform-provider-unifiedassurance/internal/prose
            - terraform-provider-unifiedassurance/internal/team
            - terraform-provider-unifiedassurance/internal/yamledit
            - terraform-provider-unifiedassurance/internal/yamlfile
        sandbox:
          # The sandbox shares no wire type with the client.
          files: ["**/internal/sandbox/**", "!$test"]
          list-mode: strict
          allow: [$gostd, terraform-provider-unifiedassurance/internal/dialects]

formatters:
  enable: [gofmt]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
