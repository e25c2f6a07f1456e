"""Immutable data: what a model is, and whether an assignment obeys it."""
