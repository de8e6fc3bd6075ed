"""The same program by NetworkX's network simplex, in Python integers: slow, but never inexact."""

import networkx as nx

from .network import Flow, Network, outlets_of


def flow_by_simplex(network: Network) -> Flow:
    regions, minerals = range(len(network.caps)), range(len(network.minerals))
    graph: nx.MultiDiGraph[str] = nx.MultiDiGraph()
    for region in regions:
        if region:
            above = f"region {network.regions.parents[region]}"
            graph.add_edge(above, f"region {region}", capacity=network.caps[region])
        for mineral, offer in enumerate(network.offers[region]):
            graph.add_edge(f"region {region}", f"mineral {mineral}", capacity=offer)
    for mineral, size, gain in outlets_of(network):
        graph.add_edge(f"mineral {mineral}", "region 0", capacity=size, weight=-gain)
    _, flows = nx.network_simplex(graph)
    return [[flows[f"region {r}"][f"mineral {j}"][0] for j in minerals] for r in regions]
