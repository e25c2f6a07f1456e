"""Formulas as text: `.isat` and DIMACS CNF."""
