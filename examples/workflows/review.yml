# Plans each pull request, judges the plan by policy.yaml, and keeps one comment up to date.
#
# A pull request's code runs with these credentials, so they must be those of an account that can only read.
#
# Repository variables: ASSURANCE_ENDPOINT, and ASSURANCE_APPLY_ACCOUNT unless the account that applies is api.
# Repository secrets:   ASSURANCE_CA_CERTIFICATE, ASSURANCE_READER_CERTIFICATE and ASSURANCE_READER_KEY.
# To use a password instead of a certificate, set the variable ASSURANCE_READER_USERNAME and the secret ASSURANCE_READER_PASSWORD.
name: Review access

on: pull_request

permissions:
  contents: read
  pull-requests: write

# The report on an older commit must not overwrite that on a newer one.
concurrency:
  group: review-access-${{ github.event.number }}
  cancel-in-progress: true

defaults:
  run:
    shell: bash

jobs:
  review:
    # The runner must reach your server, and have gh and the installed provider on its PATH.
    runs-on: self-hosted
    env:
      UNIFIEDASSURANCE_ENDPOINT: ${{ vars.ASSURANCE_ENDPOINT }}
      UNIFIEDASSURANCE_CA_CERTIFICATE: ${{ secrets.ASSURANCE_CA_CERTIFICATE }}
      UNIFIEDASSURANCE_USERNAME: ${{ vars.ASSURANCE_READER_USERNAME }}
      UNIFIEDASSURANCE_PASSWORD: ${{ secrets.ASSURANCE_READER_PASSWORD }}
      UNIFIEDASSURANCE_CLIENT_CERTIFICATE: ${{ secrets.ASSURANCE_READER_CERTIFICATE }}
      UNIFIEDASSURANCE_CLIENT_KEY: ${{ secrets.ASSURANCE_READER_KEY }}
      APPLY_ACCOUNT: ${{ vars.ASSURANCE_APPLY_ACCOUNT }}
      # Add credentials that can read your backend.
    steps:
      - uses: actions/checkout@v4
      - uses: hashicorp/setup-terraform@v3
        with:
          # The wrapper would copy the plan's JSON, which has secrets, into a step output.
          terraform_wrapper: false

      - name: Plan
        run: |
          # The last step posts this text unless the review replaces it.
          echo '**Access review: the plan failed, so nothing was reviewed.** The log of the run says why.' > review.md
          terraform init -input=false
          if [ ! -f .terraform/terraform.tfstate ]; then
            echo '::error::main.tf has no backend, so the plan would start from empty state. Add one, and run terraform init -migrate-state where your state is.'
            exit 1
          fi
          # This plan is never applied, so it need not hold up one that is.
          terraform plan -input=false -lock=false -out=tfplan

      - name: Review the plan
        run: |
          status=0
          terraform show -json tfplan |
            terraform-provider-unifiedassurance review -policy policy.yaml -account "${APPLY_ACCOUNT:-api}" > review.md || status=$?
          if [ ! -s review.md ]; then
            echo '**Access review: the plan could not be reviewed.** The log of the run says why.' > review.md
          fi
          cat review.md >> "$GITHUB_STEP_SUMMARY"
          exit "$status"

      - name: Post the report, or update the earlier one
        if: ${{ !cancelled() }}
        env:
          GH_TOKEN: ${{ github.token }}
          ISSUES: repos/${{ github.repository }}/issues
          NUMBER: ${{ github.event.number }}
        run: |
          if [ ! -s review.md ]; then
            echo '**Access review: the run failed before it could plan.** Its log says why.' > review.md
          fi
          ours='.[] | select(.user.login == "github-actions[bot]" and (.body | startswith("**Access review:"))) | .id'
          id=$(gh api --paginate "$ISSUES/$NUMBER/comments" --jq "$ours" | tail -n 1)
          if [ -n "$id" ]; then
            gh api --silent --method PATCH "$ISSUES/comments/$id" --field body=@review.md
          else
            gh api --silent "$ISSUES/$NUMBER/comments" --field body=@review.md
          fi
