"""Knockout screens and control sets: many questions that differ only in a few clamps."""
