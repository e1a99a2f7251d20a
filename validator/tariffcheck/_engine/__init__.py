"""Validated figures to evaluated ones, in passes. `docs/architecture.md` follows a filing through.

    lay_out     Filing            -> Layout      a cell for each figure in each row
    read        Layout, Filing    -> Readings    what the filing says in each
    connect     Layout, Readings  -> Graph       each formula, over cells
    recompute   Graph, Readings   -> Arithmetic  each cell's value from the inputs
    follow      Arithmetic        -> Tracks      intervals as filed and corrected, and the mistakes

No pass changes what an earlier one returned. All run inside `arithmetic.exact_arithmetic()`.
"""
