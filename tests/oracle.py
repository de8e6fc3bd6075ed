"""A third model that shares no code with the solvers: every mine is a node, and prices are real."""

import networkx as nx


def oracle(case):
    parent = dict(case.tracks)

    def halvings(mine):
        return (case.thresholds[mine] >= 0) + halvings(parent[mine]) if mine else 0

    unit = 2**20
    graph = nx.DiGraph()
    graph.add_node(0, demand=-unit * sum(demand for demand, _, _ in case.minerals))
    for j, (demand, supply, price) in enumerate(case.minerals):
        graph.add_node(f"mineral {j}", demand=demand * unit)
        graph.add_edge(0, f"shop {j}", capacity=supply * unit, weight=price)
        graph.add_edge(f"shop {j}", f"mineral {j}")
    for mine, stock in enumerate(case.stocks):
        worth = unit // 2 ** halvings(mine)
        for j, amount in enumerate(stock):
            graph.add_edge(mine, f"mineral {j}", capacity=amount * worth)
        if mine:
            limit = (
                {"capacity": case.thresholds[mine] * worth} if case.thresholds[mine] >= 0 else {}
            )
            graph.add_edge(parent[mine], mine, **limit)
    try:
        return nx.min_cost_flow_cost(graph) // unit
    except nx.NetworkXUnfeasible:
        return None
