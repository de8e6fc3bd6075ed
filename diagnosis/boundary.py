"""A boundary: a condition under which the solution was not seen to fail, though we tried hard.

Each quantity suggests a claim: "no failure below the least value that has failed". One false claim
sends an author to rewrite code that is right, so a claim must get through three steps.

1. No failure seen so far may lie within it. That includes the unshrunk ones, and other bugs'.
2. Its edge must be a cliff. Relatives of the failing cases are carried to just past the edge, and a
   good share of them must fail. If few do, the bug merely gets rarer towards the edge, and passing
   cases below it would prove nothing.
3. The attack: hundreds of such relatives are carried to just within the claim, and all must pass.
   They come from the same moves that have just been seen to find the bug.

Every new failure joins those whose relatives are tried. The claim that covers most random cases
is tried first, and the first to survive is the boundary. It is still an observation and no proof.
"""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import chain, islice
from typing import NamedTuple

from ..extremes.workload import terms_of
from ..gen.choices import NEEDED, Choices
from ..gen.dice import Dice
from ..gen.generating import random_case
from ..gen.space import Space
from ..gen.spreading import spread
from ..judge.failure import TRIVIAL_CASE, Failure, Kind, Way
from ..problem.case import SMALL_MINES, Case, dangerous_mines
from ..problem.limits import MAX_DANGEROUS, MINERALS
from ..problem.regions import regions_of
from ..shrink.trials import Trials
from ..solve.facts import Facts
from .carrying import fewer_mines, into_group
from .moves import moved, refitted, relative_of
from .quantities import ANSWER, QUANTITIES, with_answers_near
from .quantity import Quantity, Sort
from .samples import sample_cases, shipped_inputs

OWN_FILE = "own file"
"""In place of a quantity, for a failure that needs several cases in one file."""

_SAMPLES = 120
"""Random cases to begin with. They show how much a claim covers, and how common the bug is."""
_SIZES = (4, 6, SMALL_MINES, SMALL_MINES, 30)
"""The most mines of a random case. Most are small, since those run quickly."""
_BUSY_SAMPLES = 8
_BUSY = NEEDED._replace(dangerous=[MAX_DANGEROUS], minerals=[MINERALS.high])
"""Further random cases have the most regions and minerals, all in use, since few others do."""
_RELATIVES = 90
"""The relatives that are tried before any claim is chosen."""
_MOST_CRASHES = 6
"""A crash or a hang takes runs of its own, so a step that looks for failures ends at this many."""
_CLIFF_CASES = 60
_CLIFF_SHARE = Fraction(1, 8)
_LEAST_CLIFF_FAILURES = 4
"""Of the cases just past the edge, this share and this number must fail."""
_CLIFF_WIDTH = 64
"""A size is just past its edge if it exceeds it by at most one part in this many."""
_GENERIC_SHARE = Fraction(1, 4)
"""Nearly any bug needs a dangerous mine or two minerals. That is worth saying only if this share
of all such random cases fails."""
_ATTACK_CASES = 600
"""That is twenty runs. A way to fail that one relative in 200 finds slips by one time in twenty."""
_LEAST_EVIDENCE = 100
"""A claim for which fewer cases could be tried is not made."""
_DRAWS_PER_CASE = 3
"""Carrying does not always land where it should, so more cases are drawn than are wanted."""
_LARGE_MINES = 60
_ATTACK_MINES = 150_000
"""An attack ends after this many mines, which cuts it short only if the failure is large."""
_SPREAD_EVERY = 30
"""One case of an attack in this many is spread over more mines."""
_MAX_LP_WORK = 40**3
"""A case with more work than 40 busy variables is slow for an exact LP solver."""
_SLOW_S = 4
"""A solution that has needed this much CPU time for the search is spared further such cases."""
_FEW_MINES = 6
"""A bug that is due to a feature, such as two nested dangerous mines, shows on this many."""
_ATTEMPTS = 2
"""The edges that are tried for one size. An edge that keeps moving is no limit."""


class Claim(NamedTuple):
    """Where the solution does not fail: where a quantity stays below an edge."""

    quantity: str
    """A key of `QUANTITIES`, or `OWN_FILE`."""
    edge: int = 0

    @property
    def answer_edge(self) -> int | None:
        return self.edge if self.quantity == ANSWER.below else None

    def covers(self, case: Case) -> bool:
        return self.quantity == OWN_FILE or QUANTITIES[self.quantity].of(Facts(case)) < self.edge


class Boundary(NamedTuple):
    claim: Claim
    cases: int
    """Those within the claim that were tried. All of them passed."""
    cliff: int = 0
    """The value from which on it was seen to fail."""
    past_edge: int = 0
    failed_past_edge: int = 0
    """Of the cases at the cliff, how many were tried, and how many failed."""


class BoundarySearch:
    """Takes a shrunk failure and all others that were seen, and looks for one boundary."""

    def __init__(
        self, failure: Failure, seen: Sequence[Failure], space: Space, trials: Trials
    ) -> None:
        self._failure, self._space, self._trials = failure, space, trials
        self._shrunk = Facts(failure.cases[0])
        self._dice = Dice("boundary")
        self.ways: dict[Case, Way | None] = {}
        """How each case went that this search has tried."""
        self._failing: list[Case] = []
        self._least: dict[str, tuple[int, Case]] = {}
        """For each quantity, the least value that has failed, and the case that has it."""
        self._suspects: list[Case] = []
        """Cases of files that failed as a whole, and cases that are known to be hard."""
        self._cut_down: dict[Case, Case] = {}
        self._samples: list[Facts] = []
        self._is_slow = False
        """It has run out of time on a heavy case, so it gets no more of them."""
        for known in (failure, *seen):
            if len(known.suspects) == 1:
                self._note_failing(known.suspects[0])
            else:
                self._suspects += known.suspects

    def boundary(self) -> Boundary | None:
        if len(self._failure.cases) > 1:
            return self._own_file()
        if self._fails_any_longer_file():
            return None
        self._explore()
        attempts = dict.fromkeys(QUANTITIES, 0)
        tried: set[Claim] = set()
        while self._trials.has_budget:
            claims = [claim for claim in self._claims() if claim not in tried]
            claims = [claim for claim in claims if attempts[claim.quantity] < _ATTEMPTS]
            if not claims:
                break
            claim = max(claims, key=lambda claim: len(self._samples_within(claim)))
            tried.add(claim)
            attempts[claim.quantity] += 1
            boundary = self._tested(claim)
            if boundary:
                return boundary
        return None

    def _own_file(self) -> Boundary | None:
        cases = self._failure.cases
        for case in dict.fromkeys(cases):
            if not self._trials.has_budget or self._trials.run([case]):
                return None
        return Boundary(Claim(OWN_FILE), len(cases))

    def _fails_any_longer_file(self) -> bool:
        """Tell whether it answers only one case of a file, so that no class of inputs is safe."""
        if not self._failure.way.is_miscalculation:
            return False
        failures = self._trials.run([TRIVIAL_CASE, TRIVIAL_CASE])
        return bool(failures) and not failures[0].way.is_miscalculation

    def _explore(self) -> None:
        """Collect failures of many kinds, which rule out most claims at once."""
        dice, space = self._dice, self._space
        samples = list(islice(sample_cases(dice, space, _SIZES), _SAMPLES))
        roomy = space._replace(mines=min(_LARGE_MINES, space.group.max_mines))
        samples += [random_case(dice, _BUSY.family(), roomy) for _ in range(_BUSY_SAMPLES)]
        self._samples = [Facts(case) for case in samples]
        for shipped in shipped_inputs():
            if len(shipped) == 1 and len(shipped[0].stocks) <= _LARGE_MINES:
                self._suspects.append(shipped[0])
        self._look_for_failures(samples)
        relatives = (relative_of(dice, self._some_failing()) for _ in range(_RELATIVES))
        self._look_for_failures(into_group(dice, case, space.group) for case in relatives)

    def _claims(self) -> Iterator[Claim]:
        for name, (least, _) in self._least.items():
            edge = QUANTITIES[name].edge_for(least)
            if edge and self._explains_the_shrunk_case(QUANTITIES[name], edge):
                yield Claim(name, edge)

    def _explains_the_shrunk_case(self, quantity: Quantity, edge: int) -> bool:
        """Tell whether the smallest failure has little more than what the claim rules out.

        If it has many other mines, or a larger failure has got by with a lower count, then several
        things add up to the bug. Some mix of them that we have not tried will cross the edge.
        """
        if quantity.sort == Sort.SIZE:
            return True
        value = quantity.of(self._shrunk)
        is_lean = self._shrunk.mines <= _FEW_MINES + quantity.mines_each * value
        return is_lean and quantity.edge_for(value) == edge

    def _samples_within(self, claim: Claim) -> set[Case]:
        quantity = QUANTITIES[claim.quantity]
        return {facts.case for facts in self._samples if quantity.of(facts) < claim.edge}

    def _tested(self, claim: Claim) -> Boundary | None:
        quantity = QUANTITIES[claim.quantity]
        if quantity.is_generic and not self._do_many_fail_beyond(claim):
            return None
        near: list[Case] = []
        if quantity is ANSWER:
            near = list(with_answers_near(self._dice, claim.edge))
        cliff = top = self._least[claim.quantity][0]
        if quantity.sort == Sort.SIZE:
            cliff, top = claim.edge, claim.edge + claim.edge // _CLIFF_WIDTH
        past = [case for case in near if not claim.covers(case)]
        past += islice(self._carried(quantity, cliff, top, _CLIFF_CASES), _CLIFF_CASES - len(past))
        tried, failed = self._look_for_failures(past)
        if failed < max(_LEAST_CLIFF_FAILURES, _CLIFF_SHARE * tried):
            return None
        known = filter(claim.covers, [*near, *self._suspects])
        if not self._do_all_pass(chain(self._attack(quantity, claim.edge), known)):
            return None
        passed = sum(way is None and claim.covers(case) for case, way in self.ways.items())
        is_refuted = self._least[claim.quantity][0] < claim.edge
        if is_refuted or passed < _LEAST_EVIDENCE:
            return None
        return Boundary(claim, passed, cliff, tried, failed)

    def _do_many_fail_beyond(self, claim: Claim) -> bool:
        beyond = {facts.case for facts in self._samples} - self._samples_within(claim)
        ways = [self.ways[case] for case in beyond if case in self.ways]
        return sum(way is not None for way in ways) >= _GENERIC_SHARE * len(ways)

    def _attack(self, quantity: Quantity, edge: int) -> Iterator[Case]:
        mines = 0
        for case in islice(self._carried(quantity, 0, edge - 1, _ATTACK_CASES), _ATTACK_CASES):
            yield case
            mines += len(case.stocks)
            if mines > _ATTACK_MINES:
                return

    def _carried(self, quantity: Quantity, low: int, high: int, wanted: int) -> Iterator[Case]:
        """Yield distinct relatives of failing cases whose value lies from `low` to `high`."""
        dice, group = self._dice, self._space.group
        made: set[Case] = set()
        is_attack = low == 0
        for _ in range(_DRAWS_PER_CASE * wanted):
            case = self._some_failing()
            if dice.one_in(4):
                case = self._least[quantity.below][1]
            elif is_attack and dice.one_in(4):
                case = dice.pick(self._samples).case
            case = quantity.carry(dice, moved(dice, case, 2), high)
            case = moved(dice, case, 3 if is_attack else 1)
            if is_attack and dice.one_in(_SPREAD_EVERY):
                how = Choices(total=[dice.any_size(group.max_mines)]).spread(dice, group)
                case = spread(dice, case, group, how)
            case = refitted(dice, into_group(dice, case, group))
            value = quantity.of(Facts(case))
            if value > high or (quantity.sort == Sort.SIZE and value < high // 2):
                case = quantity.carry(dice, case, high)
                value = quantity.of(Facts(case))
            if low <= value <= high and case not in made:
                made.add(case)
                yield case

    def _some_failing(self) -> Case:
        """Pick a case that has failed. A large one is mostly cut down to its regions, for speed."""
        dice = self._dice
        if dice.one_in(4):
            return self._failure.cases[0]
        case = dice.pick(self._failing)
        if len(case.stocks) <= _LARGE_MINES or len(self._failure.cases[0].stocks) > _LARGE_MINES:
            return case
        if case not in self._cut_down:
            self._cut_down[case] = fewer_mines(dice, case, 2 * len(dangerous_mines(case)) + 2)
        return self._cut_down[case]

    def _look_for_failures(self, cases: Iterable[Case]) -> tuple[int, int]:
        """Run the cases. Returns how many were tried, and how many of those failed."""
        tried = failed = crashes = 0
        for way in self._outcomes(cases):
            tried += 1
            failed += way is not None
            crashes += way is not None and not way.is_miscalculation
            if crashes >= _MOST_CRASHES:
                break
        return tried, failed

    def _do_all_pass(self, cases: Iterable[Case]) -> bool:
        return not any(self._outcomes(cases)) and self._trials.has_budget

    def _outcomes(self, cases: Iterable[Case]) -> Iterator[Way | None]:
        """Yield how each case goes. A solution that is merely slow is spared the heavy ones."""
        usable = (case for case in cases if self._space.holds(case) and not self._is_spared(case))
        for case, way in self._trials.outcomes(usable):
            is_timeout = way is not None and way.kind == Kind.TIME_LIMIT
            if is_timeout and not self._failure.is_timeout and _is_heavy(case):
                self._is_slow = True
                continue
            if way and not self.ways.get(case):
                self._note_failing(case)
            self.ways[case] = way
            yield way

    def _is_spared(self, case: Case) -> bool:
        if self._is_slow:
            return _is_heavy(case)
        return self._trials.spent_s > _SLOW_S and _is_hard_for_an_lp(case)

    def _note_failing(self, case: Case) -> None:
        self._failing.append(case)
        facts = Facts(case)
        for name, quantity in QUANTITIES.items():
            value = quantity.of(facts)
            if name not in self._least or value < self._least[name][0]:
                self._least[name] = value, case


def _is_heavy(case: Case) -> bool:
    return len(case.stocks) > _LARGE_MINES or _is_hard_for_an_lp(case)


def _is_hard_for_an_lp(case: Case) -> bool:
    if len(case.stocks) <= SMALL_MINES:
        return False
    return terms_of(case, regions_of(case))[-1] > _MAX_LP_WORK
