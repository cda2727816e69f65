version: 2
updates:
  - package-ecosystem: gomod
    directories: [/, /tools]
    schedule:
      interval: weekly
    groups:
      # These must move together.
      terraform-plugin:
        patterns: [github.com/hashicorp/terraform-plugin-*]
  - package-ecosystem: github-actions
    directory: /
    schedule:
      interval: monthly
