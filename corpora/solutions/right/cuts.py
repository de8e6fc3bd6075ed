"""For each set of minerals, find the most of them that can reach the entry together.

First haul what the shop lacks, then as much as fits of each mineral, the dearest first.
"""

import sys

ONE = 1 << 20  # twenty halvings leave whole numbers


def set_sums(amounts):
    sums = [0]
    for amount in amounts:
        sums += [total + amount * ONE for total in sums]
    return sums


def most_leaving(head, mines, children):
    """For each set, what can leave the entry or a dangerous mine."""
    region, below = [head], []
    for mine in region:
        for child in children[mine]:
            (region if mines[child][0] < 0 else below).append(child)
    load = set_sums(sum(mines[mine][j] for mine in region) for j in range(1, len(mines[0])))
    for child in below:
        load = [load[s] + more for s, more in enumerate(most_leaving(child, mines, children))]
    threshold = mines[head][0]
    return load if threshold < 0 else [min(amount, threshold * ONE) // 2 for amount in load]


def solve(rows):
    n, m = next(rows)
    mines = [next(rows) for _ in range(n)]
    children = [[] for _ in range(n)]
    for _ in range(n - 1):
        u, v = next(rows)
        children[v].append(u)
    shop = [next(rows) for _ in range(m)]
    needs = set_sums(max(0, demand - supply) for demand, supply, _ in shop)
    room = [most - needs[s] for s, most in enumerate(most_leaving(0, mines, children))]
    if min(room) < 0:
        return "Impossible!"
    total = 0
    for j in sorted(range(m), key=lambda j: -shop[j][2]):
        demand, supply, price = shop[j]
        sets = [s for s in range(1 << m) if s >> j & 1]
        wanted = min(demand, supply) * ONE
        hauled = min(wanted, *(room[s] for s in sets))
        for s in sets:
            room[s] -= hauled
        total += (wanted - hauled) * price
    return total // ONE


rows = ([int(word) for word in line.split()] for line in sys.stdin)
for _ in range(next(rows)[0]):
    print(solve(rows))
