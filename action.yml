name: tariffcheck
description: Recompute and check electricity tariff filings, and annotate what is wrong.

inputs:
  paths:
    description: Files and folders to check, one to a line.
    default: .
  config:
    description: The regulator's tariffcheck.toml. Take it from where the filer cannot change it.
    default: ""
  ignore:
    description: Rules to leave out, separated by commas.
    default: ""
  fail-on:
    description: The mildest severity that fails the step (error, warning or note).
    default: error
  reports:
    description: Reports to write as well, one FORMAT=FILE to a line.
    default: ""
  plugins:
    description: Plugins to install as well, one requirement for pip to a line.
    default: ""

runs:
  using: composite
  steps:
    - id: python
      uses: actions/setup-python@v5
      with:
        python-version: "3.11"
        update-environment: false
    - name: Install tariffcheck
      shell: bash
      env:
        PYTHON: ${{ steps.python.outputs.python-path }}
        PLUGINS: ${{ inputs.plugins }}
      # The runner's Python may find its libpython only by a variable that setup-python would set.
      # -I keeps the checked repository's own files from being imported.
      run: |
        libraries="$(dirname "$(dirname "$PYTHON")")/lib"
        export LD_LIBRARY_PATH="$libraries${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}"
        "$PYTHON" -I -m venv "$RUNNER_TEMP/tariffcheck"
        packages=("$GITHUB_ACTION_PATH")
        while IFS= read -r line; do
          if [ -n "$line" ]; then packages+=("$line"); fi
        done <<< "${PLUGINS:-}"
        "$RUNNER_TEMP/tariffcheck/bin/pip" install --quiet -- "${packages[@]}"
    - name: Check the filings
      shell: bash
      env:
        PYTHON: ${{ steps.python.outputs.python-path }}
        PATHS: ${{ inputs.paths }}
        CONFIG: ${{ inputs.config }}
        IGNORE: ${{ inputs.ignore }}
        FAIL_ON: ${{ inputs.fail-on }}
        REPORTS: ${{ inputs.reports }}
      run: |
        libraries="$(dirname "$(dirname "${PYTHON:-}")")/lib"
        export LD_LIBRARY_PATH="$libraries${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}"
        summary="$RUNNER_TEMP/tariffcheck.md"
        rm -f "$summary"
        arguments=(--format github --fail-on "$FAIL_ON" --report "markdown=$summary")
        if [ -n "$CONFIG" ]; then arguments+=(--config "$CONFIG"); fi
        if [ -n "$IGNORE" ]; then arguments+=(--ignore "$IGNORE"); fi
        while IFS= read -r line; do
          if [ -n "$line" ]; then arguments+=(--report "$line"); fi
        done <<< "$REPORTS"
        arguments+=(--)
        while IFS= read -r line; do
          if [ -n "$line" ]; then arguments+=("$line"); fi
        done <<< "$PATHS"
        status=0
        "$RUNNER_TEMP/tariffcheck/bin/tariffcheck" check "${arguments[@]}" || status=$?
        if [ -f "$summary" ]; then head -c 1000000 "$summary" >> "$GITHUB_STEP_SUMMARY"; fi
        exit "$status"
