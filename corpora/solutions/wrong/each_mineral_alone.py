"""Wrong: it treats the minerals one by one, though they share each threshold."""

import sys

ONE = 1 << 20

rows = ([int(word) for word in line.split()] for line in sys.stdin)
for _ in range(next(rows)[0]):
    n, m = next(rows)
    mines = [next(rows) for _ in range(n)]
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
            load = mines[mine][1 + j] * ONE + sum(leaving[child] for child in children[mine])
            leaving[mine] = load if mines[mine][0] < 0 else min(load, mines[mine][0] * ONE) // 2
        demand, supply, price = next(rows)
        bought = max(0, demand * ONE - leaving[0])
        possible &= bought <= supply * ONE
        total += bought * price
    print(total // ONE if possible else "Impossible!")
