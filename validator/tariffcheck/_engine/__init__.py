"""Validated figures to evaluated ones: the graph, the rounding rule, two tracks and their price.

Everything here runs inside `arithmetic.exact_arithmetic()`.
"""
