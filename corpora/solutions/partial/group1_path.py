"""Group 1: walk along the path, and note what lies before and behind the one dangerous mine."""

import sys

rows = ([int(word) for word in line.split()] for line in sys.stdin)
for _ in range(next(rows)[0]):
    n, m = next(rows)
    mines = [next(rows) for _ in range(n)]
    behind = {v: u for u, v in (next(rows) for _ in range(n - 1))}
    missing = [next(rows)[0] for _ in range(m)]
    far, threshold, mine = [0] * m, -1, 0
    while mine is not None:
        threshold = max(threshold, mines[mine][0])
        for j, stock in enumerate(mines[mine][1:]):
            if threshold < 0:
                missing[j] = max(0, missing[j] - stock)
            else:
                far[j] += stock
        mine = behind.get(mine)
    enough = all(2 * missing[j] <= far[j] for j in range(m))
    print(0 if enough and 2 * sum(missing) <= max(0, threshold) else "Impossible!")
