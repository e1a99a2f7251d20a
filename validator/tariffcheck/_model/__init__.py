"""What a plugin declares: units, figures, formulas and rules. Nothing here sees a filing."""
