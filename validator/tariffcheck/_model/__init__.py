"""A methodology as the host reads it: plain, frozen figures, formulas and rules.

`_declaring` builds it from what a plugin wrote. Nothing here sees a filing.
"""
