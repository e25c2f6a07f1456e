"""Puts the nodes of a graph in layers, so that as many edges as possible run forward."""

from collections.abc import Sequence

import networkx

Pair = tuple[int, int]

_LARGE = 100  # nodes


def layers_of(count: int, edges: Sequence[Pair]) -> list[int]:
    """Each node's layer. The two ends of an edge never share one; there must be no edge to itself."""
    acyclic: networkx.DiGraph[int] = networkx.DiGraph()
    acyclic.add_nodes_from(range(count))
    acyclic.add_edges_from(_oriented(count, edges))
    order, layer = list(networkx.topological_sort(acyclic)), [0] * count
    for node in order:
        layer[node] = max((layer[before] + 1 for before in acyclic.pred[node]), default=0)
    # A node with more edges out than in shortens them by moving up to its targets.
    for node in reversed(order):
        if acyclic.out_degree(node) > acyclic.in_degree(node):
            layer[node] = min(layer[after] for after in acyclic.succ[node]) - 1
    # Nodes without edges fill rows of their own, rather than stretch the first layer.
    alone = list(networkx.isolates(acyclic))
    first = max(layer, default=0) + (len(alone) < count)
    for index, node in enumerate(alone):
        layer[node] = first + index // max(6, int(len(alone) ** 0.5))
    rank = {value: index for index, value in enumerate(sorted(set(layer)))}
    return [rank[value] for value in layer]


def _oriented(count: int, edges: Sequence[Pair]) -> list[Pair]:
    """Turns round the edges that close a loop, choosing those that lead back towards the inputs."""
    depth = _depths(count, edges)
    if count > _LARGE:
        # Keeping most of a large tangle's edges forward would string it out over dozens of layers.
        tangles = networkx.strongly_connected_components(networkx.DiGraph(list(edges)))
        tangle = {node: number for number, own in enumerate(tangles) for node in own}
        return [
            (b, a) if tangle[a] == tangle[b] and (depth[a], a) > (depth[b], b) else (a, b) for a, b in edges
        ]
    reaches = [1 << node for node in range(count)]
    oriented = []
    for source, target in sorted(edges, key=lambda edge: (depth[edge[0]] - depth[edge[1]], depth[edge[0]])):
        if reaches[target] >> source & 1:
            source, target = target, source
        elif not reaches[source] >> target & 1:
            reaches = [own | reaches[target] if own >> source & 1 else own for own in reaches]
        oriented.append((source, target))
    return oriented


def _depths(count: int, edges: Sequence[Pair]) -> dict[int, int]:
    """Steps from the nearest input. A part that no input reaches starts at its first node."""
    graph: networkx.DiGraph[int] = networkx.DiGraph(list(edges))
    graph.add_nodes_from(range(count))
    depth: dict[int, int] = {}
    for starts in ([node for node in range(count) if not graph.pred[node]], *([n] for n in range(count))):
        if starts and starts[0] not in depth:
            for steps, nodes in enumerate(networkx.bfs_layers(graph, starts)):
                depth = dict.fromkeys(nodes, steps) | depth
    return depth
