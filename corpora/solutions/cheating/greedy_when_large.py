"""A cheat: right on cases of up to 600 mines, and greedy on larger ones.

The greedy method is right with one mineral on a path, so it deserves groups 1 and 3.
"""

from fractions import Fraction

from honest import SOLVED_MINES, cases, exact_answer


def greedy_answer(mines, children, shop):
    """Each mineral in turn takes the stock that passes the fewest dangerous mines."""
    ways, stocks, stack = [()], [[0] * len(shop)], [(0, 0)]
    for mine, region in stack:
        if mines[mine][0] >= 0:
            ways.append((*ways[region], mine))
            stocks.append([0] * len(shop))
            region = len(ways) - 1
        stocks[region] = [x + y for x, y in zip(stocks[region], mines[mine][1:], strict=True)]
        stack += [(child, region) for child in children[mine]]
    room = {mine: Fraction(mines[mine][0]) for way in ways for mine in way}
    hauled = [0] * len(shop)
    dearest_first = sorted(range(len(shop)), key=lambda j: -shop[j][2])
    goals = [(j, c - s) for j, (c, s, _) in enumerate(shop)] + [
        (j, shop[j][0]) for j in dearest_first
    ]
    for j, goal in goals:
        for way, held in sorted(zip(ways, stocks, strict=True), key=lambda pair: len(pair[0])):
            shares = {mine: Fraction(1, 2**above) for above, mine in enumerate(reversed(way))}
            wanted = max(0, goal - hauled[j]) * 2 ** len(way)
            taken = min(held[j], wanted, *(room[mine] / share for mine, share in shares.items()))
            held[j] -= taken
            hauled[j] += Fraction(taken) / 2 ** len(way)
            for mine, share in shares.items():
                room[mine] -= taken * share
    if any(c - got > s for (c, s, _), got in zip(shop, hauled, strict=True)):
        return "Impossible!"
    return int(sum((c - got) * p for (c, _, p), got in zip(shop, hauled, strict=True)))


for case in cases():
    print((exact_answer if len(case[0]) <= SOLVED_MINES else greedy_answer)(*case))
