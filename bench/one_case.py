"""The generator of the usual stress loop: one small random case for the seed it is given."""

import random
import sys

random.seed(sys.argv[1])
mines, minerals = random.randint(1, 10), random.randint(1, 5)
print(1)
print(mines, minerals)
for mine in range(mines):
    if mine and random.random() < 0.3:
        print(random.randint(0, 20), *[0] * minerals)
    else:
        print(-1, *random.choices(range(10), k=minerals))
for mine in range(1, mines):
    print(mine, random.randrange(mine))
for _ in range(minerals):
    print(*random.choices(range(20), k=3))
