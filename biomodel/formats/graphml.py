"""An interaction graph as GraphML, with the plain attributes that Cytoscape reads."""

import io
import re

import networkx

from biomodel.model.errors import printable


def graphml_bytes(graph: "networkx.DiGraph[str]") -> bytes:
    plain: networkx.DiGraph[str] = networkx.DiGraph(name=_legal(graph.name))
    plain.add_nodes_from((_legal(name), {"name": _legal(name)}) for name in graph)
    for source, target, edge in graph.edges(data=True):
        rules = _legal("\n".join(rule["text"] for rule in edge["rules"]))
        sign = edge["sign"]
        plain.add_edge(_legal(source), _legal(target), sign=sign, interaction=sign, rules=rules)
    stream = io.BytesIO()
    networkx.write_graphml_xml(plain, stream)
    return stream.getvalue()


def _legal(text: str) -> str:
    """XML cannot hold some characters, even escaped."""
    return re.sub("[\ufffe\uffff]", "?", printable(text))
