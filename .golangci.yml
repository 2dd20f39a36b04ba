version: "2"

run:
  build-tags: [release] # so that the tests of scripts/test-release are checked too

linters:
  default: standard
  enable:
    - depguard
    - errorlint
    - gocognit
    - misspell
    - modernize
    - nolintlint
    - revive
    - unconvert
    - unparam
    - usetesting
  settings:
    # The layers of docs/contributing/architecture.md, from the bottom up. Each may import itself and those before it.
    depguard:
      rules:
        base:
          list-mode: lax
          files: ["${config-path}/diag/**", "${config-path}/internal/base/**", "!$test"]
          deny: &project [{pkg: github.com/aarmerge/aarmerge, desc: it lies in a higher layer}]
          allow:
            - github.com/aarmerge/aarmerge/diag
            - github.com/aarmerge/aarmerge/internal/base
        format:
          list-mode: lax
          files: ["${config-path}/internal/format/**", "!$test"]
          deny: *project
          allow:
            - github.com/aarmerge/aarmerge/diag
            - github.com/aarmerge/aarmerge/internal/base
            - github.com/aarmerge/aarmerge/internal/format
        model:
          list-mode: lax
          files: ["${config-path}/aar/**", "${config-path}/config/**", "${config-path}/report/**", "!$test"]
          deny: *project
          allow:
            - github.com/aarmerge/aarmerge/diag
            - github.com/aarmerge/aarmerge/internal/base
            - github.com/aarmerge/aarmerge/internal/format
            - github.com/aarmerge/aarmerge/aar
            - github.com/aarmerge/aarmerge/config
            - github.com/aarmerge/aarmerge/report
        analysis:
          list-mode: lax
          files: ["${config-path}/internal/analysis/**", "!$test"]
          deny: *project
          allow:
            - github.com/aarmerge/aarmerge/diag
            - github.com/aarmerge/aarmerge/internal/base
            - github.com/aarmerge/aarmerge/internal/format
            - github.com/aarmerge/aarmerge/aar
            - github.com/aarmerge/aarmerge/config
            - github.com/aarmerge/aarmerge/report
            - github.com/aarmerge/aarmerge/internal/analysis
        input:
          list-mode: lax
          files: ["${config-path}/internal/input/**", "${config-path}/internal/tool/**", "!$test"]
          deny: *project
          allow:
            - github.com/aarmerge/aarmerge/diag
            - github.com/aarmerge/aarmerge/internal/base
            - github.com/aarmerge/aarmerge/internal/format
            - github.com/aarmerge/aarmerge/aar
            - github.com/aarmerge/aarmerge/config
            - github.com/aarmerge/aarmerge/report
            - github.com/aarmerge/aarmerge/internal/analysis
            - github.com/aarmerge/aarmerge/internal/input
            - github.com/aarmerge/aarmerge/internal/tool
        android-merges:
          list-mode: lax
          files: ["${config-path}/manifest/**", "${config-path}/resources/**", "!$test"]
          deny: *project
          allow:
            - github.com/aarmerge/aarmerge/diag
            - github.com/aarmerge/aarmerge/internal/base
            - github.com/aarmerge/aarmerge/internal/format
            - github.com/aarmerge/aarmerge/aar
            - github.com/aarmerge/aarmerge/config
            - github.com/aarmerge/aarmerge/report
            - github.com/aarmerge/aarmerge/internal/analysis
            - github.com/aarmerge/aarmerge/internal/input
            - github.com/aarmerge/aarmerge/internal/tool
            - github.com/aarmerge/aarmerge/manifest
            - github.com/aarmerge/aarmerge/resources
        transform:
          list-mode: lax
          files: ["${config-path}/internal/transform/**", "!$test"]
          deny: *project
          allow:
            - github.com/aarmerge/aarmerge/diag
            - github.com/aarmerge/aarmerge/internal/base
            - github.com/aarmerge/aarmerge/internal/format
            - github.com/aarmerge/aarmerge/aar
            - github.com/aarmerge/aarmerge/config
            - github.com/aarmerge/aarmerge/report
            - github.com/aarmerge/aarmerge/internal/analysis
            - github.com/aarmerge/aarmerge/internal/input
            - github.com/aarmerge/aarmerge/internal/tool
            - github.com/aarmerge/aarmerge/manifest
            - github.com/aarmerge/aarmerge/resources
            - github.com/aarmerge/aarmerge/internal/transform
        extensions:
          list-mode: lax
          files: ["${config-path}/api/**", "${config-path}/processors/**", "${config-path}/internal/inspect/**", "${config-path}/internal/unityapp/**", "!$test"]
          deny: *project
          allow:
            - github.com/aarmerge/aarmerge/diag
            - github.com/aarmerge/aarmerge/internal/base
            - github.com/aarmerge/aarmerge/internal/format
            - github.com/aarmerge/aarmerge/aar
            - github.com/aarmerge/aarmerge/config
            - github.com/aarmerge/aarmerge/report
            - github.com/aarmerge/aarmerge/internal/analysis
            - github.com/aarmerge/aarmerge/internal/input
            - github.com/aarmerge/aarmerge/internal/tool
            - github.com/aarmerge/aarmerge/manifest
            - github.com/aarmerge/aarmerge/resources
            - github.com/aarmerge/aarmerge/internal/transform
            - github.com/aarmerge/aarmerge/api
            - github.com/aarmerge/aarmerge/processors
            - github.com/aarmerge/aarmerge/internal/inspect
            - github.com/aarmerge/aarmerge/internal/unityapp
        pipeline:
          list-mode: lax
          files: ["${config-path}/internal/pipeline/**", "!$test"]
          deny: *project
          allow:
            - github.com/aarmerge/aarmerge/diag
            - github.com/aarmerge/aarmerge/internal/base
            - github.com/aarmerge/aarmerge/internal/format
            - github.com/aarmerge/aarmerge/aar
            - github.com/aarmerge/aarmerge/config
            - github.com/aarmerge/aarmerge/report
            - github.com/aarmerge/aarmerge/internal/analysis
            - github.com/aarmerge/aarmerge/internal/input
            - github.com/aarmerge/aarmerge/internal/tool
            - github.com/aarmerge/aarmerge/manifest
            - github.com/aarmerge/aarmerge/resources
            - github.com/aarmerge/aarmerge/internal/transform
            - github.com/aarmerge/aarmerge/api
            - github.com/aarmerge/aarmerge/processors
            - github.com/aarmerge/aarmerge/internal/inspect
            - github.com/aarmerge/aarmerge/internal/unityapp
            - github.com/aarmerge/aarmerge/internal/pipeline
    gocognit:
      min-complexity: 35
    misspell:
      ignore-rules: [rela] # ELF's relocations with addends
    nolintlint:
      require-explanation: true
      require-specific: true
    revive:
      rules:
        - name: context-as-argument
        - name: error-strings
        - name: exported
          arguments: [disableStutteringCheck, disableChecksOnConstants]
        - name: indent-error-flow
        - name: package-comments
        - name: receiver-naming
        - name: unused-parameter

formatters:
  enable:
    - gofmt

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
