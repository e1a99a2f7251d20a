"""Filings as Excel workbooks. One layout, derived from the declarations, serves every methodology.

A *form* sheet has a figure in each line, and a column of filed values for each record: one for a
section, several for a table with many figures. A *list* sheet has a record in each line. Either
way each value is found by its key, such as `costs[*].name`, and never by its position.
"""

FORM_KEYS = "tariffcheck key"
"""Heads the column of keys in a form."""
LIST_KEYS = "tariffcheck keys"
"""Marks the hidden row of keys in a list."""
FILED = "Filed"
ROW = "Row"
"""Heads the numbers by which a nested table's rows name their parents."""
END = "End of the table. To add rows, insert them above this line."
LIVE_KEYS = "tariffcheck formulas"
"""Heads a template's hidden list of the keys whose cells hold formulas of ours."""
NOT_LIVE = "No formula: type it"
"""Stands in a template's result that cannot calculate. It is read as blank."""
