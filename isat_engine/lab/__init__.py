"""Experiments on random formulas."""
