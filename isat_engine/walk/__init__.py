"""Local search that moves variables between the cliques of their intervals."""
