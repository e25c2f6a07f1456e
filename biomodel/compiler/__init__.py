"""Model to formula, in three passes.

1. cells: each component's range is cut wherever a test changes its truth.
2. clauses: each rule becomes clauses of interval literals over cells, by way of a shared circuit.
3. three_isat: long clauses are split, and cells are laid out on [0, 1] for the engine.
"""
