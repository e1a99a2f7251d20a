"""A filer's workbook with its findings on it.

The package is edited part by part, not loaded and saved again, so all that we do not touch stays
as it was: saved values, charts, pivot tables. Marks from an earlier run are taken off first.
"""
