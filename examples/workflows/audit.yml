# Checks each night that the server is as the team files say, and that nobody breaks policy.yaml.
# It also keeps a dated record of who has what, for audit -since.
#
# It only reads, with the variables and secrets that review.yml lists. It needs neither Terraform nor state.
name: Watch access

on:
  schedule:
    - cron: "17 3 * * *"
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  audit:
    # The runner must reach your server, and have the provider's binary on its PATH.
    runs-on: self-hosted
    env:
      UNIFIEDASSURANCE_ENDPOINT: ${{ vars.ASSURANCE_ENDPOINT }}
      UNIFIEDASSURANCE_CA_CERTIFICATE: ${{ secrets.ASSURANCE_CA_CERTIFICATE }}
      UNIFIEDASSURANCE_USERNAME: ${{ vars.ASSURANCE_READER_USERNAME }}
      UNIFIEDASSURANCE_PASSWORD: ${{ secrets.ASSURANCE_READER_PASSWORD }}
      UNIFIEDASSURANCE_CLIENT_CERTIFICATE: ${{ secrets.ASSURANCE_READER_CERTIFICATE }}
      UNIFIEDASSURANCE_CLIENT_KEY: ${{ secrets.ASSURANCE_READER_KEY }}
    steps:
      - uses: actions/checkout@v4

      - name: Compare the server with the team files
        run: |
          status=0
          terraform-provider-unifiedassurance drift > drift.md || status=$?
          # A job summary has a size limit, so it gets only the start of each report.
          head -n 1000 drift.md | tee -a "$GITHUB_STEP_SUMMARY"
          exit "$status"

      - name: Judge the server by the policy
        if: ${{ !cancelled() }}
        run: |
          status=0
          terraform-provider-unifiedassurance audit -policy policy.yaml > audit.md || status=$?
          sed -e '/^## Groups$/,$d' -e '1000,$d' audit.md | tee -a "$GITHUB_STEP_SUMMARY"
          exit "$status"

      - name: Record who has what
        if: ${{ !cancelled() }}
        run: |
          # Only a complete report gets the dated name.
          terraform-provider-unifiedassurance audit -format json > record.json
          mv record.json "audit-$(date -u +%F).json"

      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: audit
          path: |
            drift.md
            audit.md
            audit-*.json
