"""A document to validated figures: the schema, loose spellings, and what is wrong with values."""
