- id: tariffcheck
  name: tariffcheck
  description: Recompute and check electricity tariff filings.
  entry: tariffcheck check
  language: python
  files: (?i)\.(json|xls[xmb]?|f?ods)$
  exclude: (^|/)(\.|~\$)|\.schema\.json$
  # One run, so that the filings of a commit are also checked against each other.
  require_serial: true
