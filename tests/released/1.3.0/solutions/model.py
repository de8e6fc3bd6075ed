"""For each set of minerals, find the most of them that can reach the entry together.

First haul what the shop lacks, then as much as fits of each mineral, the dearest first.
"""

import sys


def set_sums(amounts, one):
    sums = [0]
    for amount in amounts:
        sums += [total + amount * one for total in sums]
    return sums


def most_leaving(head, mines, children, one):
    """For each set, what can leave the entry or a dangerous mine."""
    region, below = [head], []
    for mine in region:
        for child in children[mine]:
            (region if mines[child][0] < 0 else below).append(child)
    stocks = (sum(mines[mine][j] for mine in region) for j in range(1, len(mines[0])))
    load = set_sums(stocks, one)
    for child in below:
        load = [load[s] + more for s, more in enumerate(most_leaving(child, mines, children, one))]
    threshold = mines[head][0]
    return load if threshold < 0 else [min(amount, threshold * one) // 2 for amount in load]


def solve(rows):
    n, m = next(rows)
    mines = [next(rows) for _ in range(n)]
    children = [[] for _ in range(n)]
    for _ in range(n - 1):
        u, v = next(rows)
        children[v].append(u)
    shop = [next(rows) for _ in range(m)]
    # What a whole unit counts as, so that no halving leaves a remainder.
    one = 2 ** sum(mine[0] >= 0 for mine in mines)
    needs = set_sums((max(0, demand - supply) for demand, supply, _ in shop), one)
    room = [most - needs[s] for s, most in enumerate(most_leaving(0, mines, children, one))]
    if min(room) < 0:
        return "Impossible!"
    total = 0
    for j in sorted(range(m), key=lambda j: -shop[j][2]):
        demand, supply, price = shop[j]
        sets = [s for s in range(1 << m) if s >> j & 1]
        wanted = min(demand, supply) * one
        hauled = min(wanted, *(room[s] for s in sets))
        for s in sets:
            room[s] -= hauled
        total += (wanted - hauled) * price
    return total // one


rows = ([int(word) for word in line.split()] for line in sys.stdin)
for _ in range(next(rows)[0]):
    print(solve(rows))
