"""The reference linear program, solved by HiGHS. Its flows count only once they are checked."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from scipy.optimize import linprog
from scipy.sparse import coo_array

from .network import Flow, Network, outlets_of


@dataclass
class _Program:
    """Maximise the gain subject to one balance of flow per row, and a bound per column."""

    rows: list[int] = field(default_factory=list[int])
    columns: list[int] = field(default_factory=list[int])
    signs: list[int] = field(default_factory=list[int])
    costs: list[int] = field(default_factory=list[int])
    bounds: list[tuple[int, int]] = field(default_factory=list[tuple[int, int]])
    node_count: int = 0

    def add_arc(self, source: int | None, target: int | None, most: int, gain: int = 0) -> None:
        for node, sign in ((source, -1), (target, 1)):
            if node is not None:
                self.rows.append(node)
                self.columns.append(len(self.costs))
                self.signs.append(sign)
        self.costs.append(-gain)
        self.bounds.append((0, most))


def flows_by_highs(networks: Sequence[Network]) -> list[Flow] | None:
    """A best flow for each network, or None if HiGHS gives up.

    The networks are blocks of one program, since a call costs more than a case does.
    """
    program = _Program()
    starts = [_add_network(program, network) for network in networks]
    shape = (program.node_count, len(program.costs))
    matrix: Any = coo_array((program.signs, (program.rows, program.columns)), shape=shape)
    result = linprog(
        program.costs,
        A_eq=matrix,
        b_eq=[0] * program.node_count,
        bounds=program.bounds,
        method="highs-ds",
        options={"presolve": False},  # it costs more than it saves on networks this small
    )
    if result.x is None:
        return None
    values: list[int] = [round(value) for value in result.x.tolist()]
    return [_flow_at(values, start, net) for start, net in zip(starts, networks, strict=True)]


def _add_network(program: _Program, network: Network) -> int:
    """Add a network's arcs and return its first column. The offers come first, by region."""
    start, first_mineral = len(program.costs), program.node_count
    first_region = first_mineral + len(network.minerals)
    nodes = [None, *range(first_region, first_region + len(network.caps) - 1)]
    program.node_count = first_region + len(nodes) - 1
    for node, offers in zip(nodes, network.offers, strict=True):
        for mineral, offer in enumerate(offers):
            demand = network.minerals[mineral].demand * network.unit
            program.add_arc(node, first_mineral + mineral, min(offer, demand))
    for region in range(1, len(nodes)):
        program.add_arc(nodes[network.regions.parents[region]], nodes[region], network.caps[region])
    for outlet in outlets_of(network):
        program.add_arc(first_mineral + outlet.mineral, None, outlet.size, outlet.gain)
    return start


def _flow_at(values: list[int], start: int, network: Network) -> Flow:
    width = len(network.minerals)
    return [
        values[at : at + width] for at in range(start, start + width * len(network.caps), width)
    ]
