"""The honest part of the cheats. It stands for a right method that is too slow for large cases."""

import sys
from fractions import Fraction
from itertools import combinations

SOLVED_MINES = 600


def cases():
    lines = ([*map(int, line.split())] for line in sys.stdin)
    for _ in range(*next(lines)):
        count, minerals = next(lines)
        mines, children = [next(lines) for _ in range(count)], [[] for _ in range(count)]
        for below, above in (next(lines) for _ in range(count - 1)):
            children[above].append(below)
        yield mines, children, [next(lines) for _ in range(minerals)]


def most_arriving(mines, children, minerals):
    order, load = [0], {}
    for mine in order:
        order += children[mine]
    for mine in reversed(order):
        threshold, *stock = mines[mine]
        total = sum(stock[j] for j in minerals) + sum(load[child] for child in children[mine])
        load[mine] = total if threshold < 0 else Fraction(min(total, threshold)) / 2
    return load[0]


def exact_answer(mines, children, shop):
    kinds = range(len(shop))
    sets = [chosen for size in kinds for chosen in combinations(kinds, size + 1)]
    most = {chosen: most_arriving(mines, children, chosen) for chosen in sets}
    hauled = [max(0, demand - supply) for demand, supply, _ in shop]

    def spare(chosen):
        return most[chosen] - sum(hauled[j] for j in chosen)

    if min(map(spare, sets)) < 0:
        return "Impossible!"
    for j in sorted(kinds, key=lambda j: shop[j][2], reverse=True):
        hauled[j] += min(shop[j][0] - hauled[j], *(spare(x) for x in sets if j in x))
    return int(sum((shop[j][0] - hauled[j]) * shop[j][2] for j in kinds))
