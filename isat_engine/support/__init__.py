"""Plumbing that has nothing to do with satisfiability, shared by both packages."""
