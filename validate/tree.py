"""Why a case's tracks are not a tree that leads to the entry."""

from collections.abc import Iterable
from typing import NamedTuple

from ..problem.limits import ENTRY
from ..problem.regions import chain_ends
from ..problem.text import counted
from .scanner import Row, Scanner

_MAX_LISTED = 8
"""A longer list of mines is shortened with dots, to keep the message on one line."""


class Track(NamedTuple):
    start: int
    end: int
    row: Row


def check_tree(scanner: Scanner, tracks: list[Track], mine_rows: list[Row]) -> bool:
    """Report what is wrong with the tracks that could be read. True if they are a whole tree."""
    links = list(range(len(mine_rows)))
    for track in tracks:
        links[track.start] = track.end
    if links[ENTRY] == ENTRY and not any(chain_ends(links)):
        return True
    forest = _without_cycles(scanner, _without_repeats(scanner, tracks))
    depths = _depths(forest)
    _check_directions(scanner, forest, depths)
    lost = [mine for mine in range(len(mine_rows)) if mine not in depths]
    if lost and len(tracks) == len(mine_rows) - 1:
        found = f"no track joins {counted(len(lost), 'mine')} to the entry: {_listed(lost, ', ')}"
        scanner.report("unreachable-mine", mine_rows[lost[0]], 0, found, "a way from every mine")
    return False


def _without_repeats(scanner: Scanner, tracks: list[Track]) -> list[Track]:
    first: dict[frozenset[int], Track] = {}
    for track in tracks:
        start, end, row = track
        if start == end:
            found = f"the track leads from mine {start} to itself"
            scanner.report("self-loop", row, 0, found, "two different mines")
            continue
        earlier = first.setdefault(frozenset((start, end)), track)
        if earlier is not track:
            found = f"mines {start} and {end} are already joined on line {earlier.row.line.number}"
            scanner.report("repeated-track", row, 0, found, "each track once")
    return list(first.values())


def _without_cycles(scanner: Scanner, tracks: list[Track]) -> list[Track]:
    import networkx as nx

    joined: nx.utils.UnionFind[int] = nx.utils.UnionFind()
    forest: list[Track] = []
    for track in tracks:
        if joined[track.start] != joined[track.end]:
            joined.union(track.start, track.end)
            forest.append(track)
            continue
        way = nx.bidirectional_shortest_path(
            nx.Graph([e[:2] for e in forest]), track.end, track.start
        )
        found = f"the track closes the cycle {_listed([track.start, *way], ' - ')}"
        scanner.report("cycle", track.row, 0, found, "a tree")
    return forest


def _depths(forest: list[Track]) -> dict[int, int]:
    """The distance from the entry of each mine joined to it, whichever way the tracks point."""
    import networkx as nx

    graph = nx.Graph([track[:2] for track in forest])
    graph.add_node(ENTRY)
    return nx.single_source_shortest_path_length(graph, ENTRY)


def _check_directions(scanner: Scanner, forest: list[Track], depths: dict[int, int]) -> None:
    for start, end, row in forest:
        if start == ENTRY:
            found = f"the track leads out of the entry, to mine {end}"
            scanner.report("track-from-entry", row, 0, found, f"'{end} {start}'")
        elif start in depths and depths[start] < depths[end]:
            found = f"the track from mine {start} to mine {end} leads away from the entry"
            scanner.report("reversed-track", row, 0, found, f"'{end} {start}'")


def _listed(mines: Iterable[int], separator: str) -> str:
    names = list(map(str, mines))
    if len(names) > _MAX_LISTED:
        names = [*names[: _MAX_LISTED - 1], "...", names[-1]]
    return separator.join(names)
