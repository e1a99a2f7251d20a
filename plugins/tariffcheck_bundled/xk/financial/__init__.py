"""The financial module (8). The guide lists its inputs and no formulas, so those here are ours."""
