#!/usr/bin/env python3
"""Input validator: reads a file on standard input, and exits with 42 if it is valid.

With `--group N` it also enforces that group's promises. It needs only Python 3.9.
"""

import argparse
import re
import sys

CASES = (1, 30)
MINES = (1, 1000)
MINERALS = (1, 5)
THRESHOLD = (-1, 268435455)
STOCK = (0, 1048575)
DEMAND = (0, 268435455)
SUPPLY = (0, 268435455)
PRICE = (0, 268435455)
SAFE = -1
GROUPS = {
    1: {'number': 1, 'name': 'path', 'public_points': 20, 'hidden_points': 0, 'path_only': True, 'max_mines': 1000, 'max_dangerous': 1, 'max_level': 1, 'max_supply': 0},
    2: {'number': 2, 'name': 'single-danger', 'public_points': 15, 'hidden_points': 5, 'path_only': False, 'max_mines': 1000, 'max_dangerous': 20, 'max_level': 1, 'max_supply': 0},
    3: {'number': 3, 'name': 'small', 'public_points': 20, 'hidden_points': 5, 'path_only': False, 'max_mines': 30, 'max_dangerous': 20, 'max_level': 20, 'max_supply': 0},
    4: {'number': 4, 'name': 'no-shop', 'public_points': 15, 'hidden_points': 5, 'path_only': False, 'max_mines': 1000, 'max_dangerous': 20, 'max_level': 20, 'max_supply': 0},
    5: {'number': 5, 'name': 'full', 'public_points': 10, 'hidden_points': 5, 'path_only': False, 'max_mines': 1000, 'max_dangerous': 20, 'max_level': 20, 'max_supply': 268435455},
}
NUMBER = re.compile(rb"0|-?[1-9][0-9]{0,18}")


class Reader:
    def __init__(self, data):
        self.lines = data.split(b"\n")
        self.at = 0

    def require(self, holds, fault):
        if not holds:
            print(f"line {self.at}: {fault}", file=sys.stderr)
            sys.exit(43)

    def numbers(self, *limits):
        self.at += 1
        self.require(self.at < len(self.lines), "the file ends too soon, or without a newline")
        words = self.lines[self.at - 1].split(b" ")
        self.require(len(words) == len(limits), f"expected {len(limits)} numbers")
        self.require(all(map(NUMBER.fullmatch, words)), "a number is misspelt")
        values = [int(word) for word in words]
        for value, (low, high) in zip(values, limits):
            self.require(low <= value <= high, f"{value} is not between {low} and {high}")
        return values


def check_case(reader, group):
    n, m = reader.numbers((MINES[0], group["max_mines"]), MINERALS)
    dangerous = []
    for mine in range(n):
        threshold, *stock = reader.numbers(THRESHOLD, *[STOCK] * m)
        dangerous.append(threshold != SAFE)
        reader.require(not (dangerous[mine] and any(stock)), "a dangerous mine holds minerals")
    reader.require(not dangerous[0], "the entry is dangerous")
    reader.require(sum(dangerous) <= group["max_dangerous"], "too many mines are dangerous")

    children = [[] for _ in range(n)]
    left = set()
    for _ in range(n - 1):
        u, v = reader.numbers((1, n - 1), (0, n - 1))
        reader.require(u not in left, f"a second track leaves mine {u}")
        reader.require(not (group["path_only"] and children[v]), "the tracks are not a path")
        left.add(u)
        children[v].append(u)
    reached = [(0, 0)]
    for mine, level in reached:
        reader.require(level <= group["max_level"], f"mine {mine} is nested too deep")
        reached += [(child, level + dangerous[child]) for child in children[mine]]
    reader.require(len(reached) == n, "some mine has no way to the entry")

    for _ in range(m):
        reader.numbers(DEMAND, (SUPPLY[0], group["max_supply"]), PRICE)


def main():
    parser = argparse.ArgumentParser()
    parser.add_argument("--group", type=int, choices=GROUPS, default=max(GROUPS))
    group = GROUPS[parser.parse_args().group]
    reader = Reader(sys.stdin.buffer.read())
    for _ in range(reader.numbers(CASES)[0]):
        check_case(reader, group)
    reader.require(reader.lines[reader.at :] == [b""], "there is more after the last case")
    sys.exit(42)


main()
