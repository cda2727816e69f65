name: Audit access

on:
  schedule:
    - cron: "17 3 * * *"
  workflow_dispatch:

permissions:
  contents: read

jobs:
  audit:
    # The runner must reach your server, and have the provider's binary on its PATH.
    runs-on: self-hosted
    env:
      UNIFIEDASSURANCE_ENDPOINT: assurance.example.com
      UNIFIEDASSURANCE_CA_CERTIFICATE: ${{ secrets.ASSURANCE_CA_CERTIFICATE }}
      UNIFIEDASSURANCE_CLIENT_CERTIFICATE: ${{ secrets.ASSURANCE_CLIENT_CERTIFICATE }}
      UNIFIEDASSURANCE_CLIENT_KEY: ${{ secrets.ASSURANCE_CLIENT_KEY }}
    steps:
      - uses: actions/checkout@v4

      - name: Audit the server
        run: |
          status=0
          terraform-provider-unifiedassurance audit -policy policy.yaml > audit.md || status=$?
          # A job summary has a size limit, so it gets only the start of the report.
          sed -e '/^## Groups$/,$d' -e '1000,$d' audit.md >> "$GITHUB_STEP_SUMMARY"
          exit "$status"

      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: audit
          path: audit.md
