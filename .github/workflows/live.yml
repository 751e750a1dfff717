# Checks what gitquarry assumes of the real GitHub. docs/live.md says how to set it up.
name: live

on:
  schedule: [{cron: "41 5 * * 2"}]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  assumptions:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      # Built first, so that no build script sees the token.
      - run: cargo test --locked --test suite --no-run
      - env:
          GITQUARRY_LIVE_TOKEN: ${{ secrets.GITQUARRY_LIVE_TOKEN }}
          GITQUARRY_LIVE_USER: ${{ vars.GITQUARRY_LIVE_USER }}
        run: |
          if [[ -z $GITQUARRY_LIVE_TOKEN ]]; then
            echo "::warning::The secret GITQUARRY_LIVE_TOKEN is not set, so nothing was checked."
          else
            cargo test --locked --test suite github::live -- --ignored --nocapture --test-threads 1
          fi

  schema:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - run: |
          python3 -m venv "$RUNNER_TEMP/venv"
          "$RUNNER_TEMP/venv/bin/pip" install --constraint .ci/requirements.txt graphql-core
          npm install --ignore-scripts --prefix "$RUNNER_TEMP" @octokit/graphql-schema
          "$RUNNER_TEMP/venv/bin/python" .ci/schema.py "$RUNNER_TEMP/node_modules/@octokit/graphql-schema/schema.graphql"
