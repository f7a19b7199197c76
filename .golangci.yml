version: "2"
linters:
  default: standard
  enable: [copyloopvar, durationcheck, errorlint, misspell, nolintlint, unconvert, usetesting]
  settings:
    misspell:
      ignore-rules: [mosquitto, colour]
    nolintlint:
      require-explanation: true
      require-specific: true
  exclusions:
    presets: [std-error-handling]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
