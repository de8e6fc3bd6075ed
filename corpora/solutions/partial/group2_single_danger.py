"""Group 2: each dangerous mine delivers straight to the entry, so try every set of minerals."""

import sys


def possible(mines, children, demands):
    held, heads = {}, [0]
    for head in heads:
        region = [head]
        for mine in region:
            for child in children[mine]:
                (region if mines[child][0] < 0 else heads).append(child)
        held[head] = [sum(mines[mine][1 + j] for mine in region) for j in range(len(demands))]
    for mask in range(1 << len(demands)):
        chosen = [j for j in range(len(demands)) if mask >> j & 1]
        missing = sum(demands[j] - held[0][j] for j in chosen)
        entering = sum(min(mines[h][0], sum(held[h][j] for j in chosen)) for h in heads[1:])
        if 2 * missing > entering:
            return False
    return True


rows = ([int(word) for word in line.split()] for line in sys.stdin)
for _ in range(next(rows)[0]):
    n, m = next(rows)
    mines = [next(rows) for _ in range(n)]
    children = [[] for _ in range(n)]
    for _ in range(n - 1):
        u, v = next(rows)
        children[v].append(u)
    print(0 if possible(mines, children, [next(rows)[0] for _ in range(m)]) else "Impossible!")
