"""A right solution on SciPy: one LP for each case, scaled so that its vertices are whole numbers.

The ranks of the prices stand in for them, and the price is summed in Python's integers.
"""

# pyright: basic

import sys

import numpy as np
from scipy.optimize import linprog

numbers = iter(map(int, sys.stdin.read().split()))


def read_regions(mines, minerals):
    """Return each region's dangerous mines on its way up, its threshold and its stock."""
    rows = [[next(numbers) for _ in range(minerals + 1)] for _ in range(mines)]
    children = [[] for _ in range(mines)]
    for _ in range(mines - 1):
        mine, parent = next(numbers), next(numbers)
        children[parent].append(mine)
    ways, thresholds, stocks = [[]], [0], [[0] * minerals]
    waiting = [(0, 0)]
    while waiting:
        mine, region = waiting.pop()
        if rows[mine][0] >= 0:
            ways.append([*ways[region], len(ways)])
            thresholds.append(rows[mine][0])
            stocks.append([0] * minerals)
            region = len(ways) - 1
        for mineral in range(minerals):
            stocks[region][mineral] += rows[mine][mineral + 1]
        waiting += [(child, region) for child in children[mine]]
    return ways, thresholds, stocks


def solve():
    mines, minerals = next(numbers), next(numbers)
    ways, thresholds, stocks = read_regions(mines, minerals)
    shop = [(next(numbers), next(numbers), next(numbers)) for _ in range(minerals)]
    regions, deepest = len(ways), max(map(len, ways))
    limits = np.zeros((regions, (regions + 1) * minerals))
    demands = np.tile(np.eye(minerals), regions + 1)
    most, bounds = [], []
    for region, way in enumerate(ways):
        shift = deepest - len(way)
        most.append(thresholds[region] << shift)
        limits[way, region * minerals : (region + 1) * minerals] = 1
        for stock, (demand, _, _) in zip(stocks[region], shop, strict=True):
            bounds.append((0, min(stock << shift, demand << deepest)))
    bounds += [(0, min(demand, supply) << deepest) for demand, supply, _ in shop]
    prices = [price for _, _, price in shop]
    ranks = [0] * (regions * minerals) + [1 + sorted(prices).index(price) for price in prices]
    needed = [demand << deepest for demand, _, _ in shop]
    result = linprog(ranks, limits, most, demands, needed, bounds, method="highs-ds")
    if result.x is None:
        return "Impossible!"
    bought = [round(amount) for amount in result.x[regions * minerals :]]
    return sum(amount * price for amount, price in zip(bought, prices, strict=True)) >> deepest


for _ in range(next(numbers)):
    print(solve())
