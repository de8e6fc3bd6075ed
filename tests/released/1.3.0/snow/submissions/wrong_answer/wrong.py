"""Wrong: it treats the minerals one by one, though they share each threshold."""

import sys

rows = ([int(word) for word in line.split()] for line in sys.stdin)
for _ in range(next(rows)[0]):
    n, m = next(rows)
    mines = [next(rows) for _ in range(n)]
    one = 2 ** sum(mine[0] >= 0 for mine in mines)
    children = [[] for _ in range(n)]
    for _ in range(n - 1):
        u, v = next(rows)
        children[v].append(u)
    order = [0]
    for mine in order:
        order += children[mine]
    total, possible = 0, True
    for j in range(m):
        leaving = [0] * n
        for mine in reversed(order):
            load = mines[mine][1 + j] * one + sum(leaving[child] for child in children[mine])
            leaving[mine] = load if mines[mine][0] < 0 else min(load, mines[mine][0] * one) // 2
        demand, supply, price = next(rows)
        bought = max(0, demand * one - leaving[0])
        possible &= bought <= supply * one
        total += bought * price
    print(total // one if possible else "Impossible!")
