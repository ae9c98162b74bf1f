- name: Sbs
  href: ../README.md
- name: Tutorials
  items:
  - href: tutorials/mixed-model.md
  - href: tutorials/classes.md
  - href: tutorials/network.md
  - href: tutorials/program.md
  - href: from-r.md
  - href: glossary.md
- name: Models
  items:
  - href: regression.md
  - href: logistic.md
  - href: latent-classes.md
  - href: networks.md
  - href: programs.md
  - href: own-models.md
  - href: large-models.md
  - href: bridges.md
- name: Running
  items:
  - href: command.md
  - href: input.md
  - href: network-files.md
  - href: output.md
  - href: diagnostics.md
  - href: long-runs.md
  - href: folders.md
- name: Background
  items:
  - href: method.md
  - href: regression-method.md
  - href: speed.md
  - href: studies.md
  - href: architecture.md
  - href: contributing.md
  - href: ../CHANGELOG.md
- name: API reference
  href: ../artifacts/api/toc.yml
