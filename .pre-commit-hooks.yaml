- id: tariffcheck
  name: tariffcheck
  description: Recompute and check electricity tariff filings.
  entry: tariffcheck check --with-tracked
  language: python
  files: (?i)\.(json|xl[st][xmb]?|f?ods|ots)$
  exclude: (^|/)(\.|~\$)|\.schema\.json$
  # Each batch of staged files is held against the whole repository, so let there be few.
  require_serial: true
