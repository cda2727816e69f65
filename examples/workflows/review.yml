name: Review access

on: pull_request

permissions:
  contents: read
  pull-requests: write

jobs:
  review:
    # The runner must reach your server, and have the provider installed and on its PATH.
    runs-on: self-hosted
    defaults:
      run:
        shell: bash
    env:
      UNIFIEDASSURANCE_ENDPOINT: assurance.example.com
      UNIFIEDASSURANCE_CA_CERTIFICATE: ${{ secrets.ASSURANCE_CA_CERTIFICATE }}
      UNIFIEDASSURANCE_CLIENT_CERTIFICATE: ${{ secrets.ASSURANCE_CLIENT_CERTIFICATE }}
      UNIFIEDASSURANCE_CLIENT_KEY: ${{ secrets.ASSURANCE_CLIENT_KEY }}
    steps:
      - uses: actions/checkout@v4
      - uses: hashicorp/setup-terraform@v3
        with:
          # The wrapper would copy the plan's JSON, which has secrets, into a step output.
          terraform_wrapper: false
      - run: terraform init
      - run: terraform plan -out=tfplan

      - name: Review the plan
        run: |
          status=0
          terraform show -json tfplan |
            terraform-provider-unifiedassurance review -policy policy.yaml > review.md || status=$?
          if [ ! -s review.md ]; then
            echo '**Access review: the plan could not be reviewed.** The log says why.' > review.md
          fi
          cat review.md >> "$GITHUB_STEP_SUMMARY"
          exit "$status"

      - name: Post the report, or update the earlier one
        if: ${{ !cancelled() && hashFiles('review.md') != '' }}
        env:
          GH_TOKEN: ${{ github.token }}
          ISSUES: repos/${{ github.repository }}/issues
          NUMBER: ${{ github.event.number }}
        run: |
          ours='.[] | select(.user.login == "github-actions[bot]" and (.body | startswith("**Access review:"))) | .id'
          id=$(gh api --paginate "$ISSUES/$NUMBER/comments" --jq "$ours" | tail -n 1)
          if [ -n "$id" ]; then
            gh api --silent --method PATCH "$ISSUES/comments/$id" --field body=@review.md
          else
            gh api --silent "$ISSUES/$NUMBER/comments" --field body=@review.md
          fi
