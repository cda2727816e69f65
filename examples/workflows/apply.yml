# Plans the branch main, judges the plan by policy.yaml again, and applies exactly that plan.
#
# Create the environment production, and allow only the branch main to use it. No pull request can then
# read the secrets of the account that writes.
#
# Repository variable:   ASSURANCE_ENDPOINT.
# Repository secret:     ASSURANCE_CA_CERTIFICATE.
# Secrets of production: ASSURANCE_WRITER_CERTIFICATE and ASSURANCE_WRITER_KEY.
# To use a password instead of a certificate, set the variable ASSURANCE_WRITER_USERNAME and the secret ASSURANCE_WRITER_PASSWORD.
name: Apply access

on:
  push:
    branches: [main]
  workflow_dispatch:
  # A line with until ends at the first apply after its day. A schedule makes that happen unattended,
  # but it also undoes every change made by hand, even in the middle of an incident.
  # schedule:
  #   - cron: "7 0 * * *"

permissions:
  contents: read

# One apply runs at a time. A later one waits, because stopping an apply would leave it half done.
concurrency:
  group: apply-access
  cancel-in-progress: false

defaults:
  run:
    shell: bash

jobs:
  apply:
    # The runner must reach your server, and have the installed provider on its PATH.
    runs-on: self-hosted
    environment: production
    env:
      UNIFIEDASSURANCE_ENDPOINT: ${{ vars.ASSURANCE_ENDPOINT }}
      UNIFIEDASSURANCE_CA_CERTIFICATE: ${{ secrets.ASSURANCE_CA_CERTIFICATE }}
      UNIFIEDASSURANCE_USERNAME: ${{ vars.ASSURANCE_WRITER_USERNAME }}
      UNIFIEDASSURANCE_PASSWORD: ${{ secrets.ASSURANCE_WRITER_PASSWORD }}
      UNIFIEDASSURANCE_CLIENT_CERTIFICATE: ${{ secrets.ASSURANCE_WRITER_CERTIFICATE }}
      UNIFIEDASSURANCE_CLIENT_KEY: ${{ secrets.ASSURANCE_WRITER_KEY }}
      # Add credentials that can write to your backend.
    steps:
      - uses: actions/checkout@v4
        with:
          # Waiting runs may start in any order, and an old one can be run again. Neither may bring back old access.
          ref: main
      - uses: hashicorp/setup-terraform@v3
        with:
          # The wrapper would copy the plan's JSON, which has secrets, into a step output.
          terraform_wrapper: false

      - name: Plan
        run: |
          terraform init -input=false
          if [ ! -f .terraform/terraform.tfstate ]; then
            echo '::error::main.tf has no backend, so the plan would start from empty state. Add one, and run terraform init -migrate-state where your state is.'
            exit 1
          fi
          terraform plan -input=false -lock-timeout=5m -out=tfplan

      - name: Review the plan
        run: |
          terraform show -json tfplan |
            terraform-provider-unifiedassurance review -policy policy.yaml |
            tee -a "$GITHUB_STEP_SUMMARY"

      - name: Apply the plan
        run: terraform apply -input=false -lock-timeout=5m tfplan

      # An import does not save create_before_destroy, and without it a role or group cannot be retired.
      - name: Complete any imports
        run: terraform apply -input=false -lock-timeout=5m -refresh-only -auto-approve
