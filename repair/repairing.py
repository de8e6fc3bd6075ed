"""From a solution to its faulty line, and to a patch that is proved.

1. The fuzzer finds a failure and shrinks it. Its runs, and a few more, give the tests.
2. Edits are built and screened in rounds: first all slips, then the other tiers, the likeliest
   lines first. Each round makes the ranking of the lines better.
3. After each round, the edits that mend every test are attacked, the smallest first. Such an edit
   is only a candidate: it becomes the patch when its source, built afresh, has passed a real
   search. An input that refutes one candidate becomes a test for all the others.

`outcome` can be asked at any moment, so that the end of the time or Ctrl-C loses nothing.
"""

import tempfile
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from ..fuzz.finding import Finding
from ..judge.checked import for_checked_build, has_checked_build
from ..judge.prepared_solution import OBSTACLES, Obstacle, obstacle_from
from ..problem.groups import FULL, Group
from ..submissions.solution import Solution
from ..workers.pool import Pool
from ..workers.starting import open_pool
from .clock import Clock, OutOfTime
from .constants import with_a_margin
from .edit import Edit, Tier, moves_a_boundary, size_of
from .evidence import Evidence, as_test, gather_evidence
from .outcome import Repair
from .partial_fix import PartialFix, confirmed_partial_fix
from .patches import Patch, patch_of
from .ranking import Ranking, Reach, reach_of, score_of
from .rounds import rounds, steps
from .screening import Effect, Screen
from .searches import Proof, Refutation, RepairOptions, Searches
from .sources import edits_of, require_repairable, sources_of
from .syntax import Line

_EDITS_BETWEEN_TICKS = 1000
"""Listing so many edits takes a few hundredths of a second."""
_MOST_REFUTED = 6
"""After so many candidates of one round have failed, the rest are likely to be as lucky."""
_SHARE_FOR_A_PARTIAL_FIX = 0.1
"""The share of the time that is kept for confirming an edit that mends only some failures."""
_MOST_SLOW = 2
"""After so many candidates were too slow, the solution itself is likely to be."""
_NEARLY_AS_GOOD = 0.98
"""Of partial fixes that score this share of the best, the smallest is shown."""
_WIDER_FILES = 3
"""Files from beyond the run's group, which decide between candidates of the same size."""


def repair(
    solution: Solution,
    options: RepairOptions,
    clock: Clock,
    jobs: int | None = None,
    found: Callable[[Finding], None] = lambda _: None,
) -> Repair:
    """Find a solution's failure and try to mend it. `found` gets the failure before that."""
    require_repairable(solution)
    # The pool ends first, so that no worker still writes to the folder when that is removed.
    with (
        tempfile.TemporaryDirectory(prefix="schneewittchen-", ignore_cleanup_errors=True) as folder,
        open_pool(jobs) as pool,
    ):
        repairer = _Repairer(solution, options, pool, clock, Path(folder))
        finding = repairer.find_failure()
        if finding:
            found(finding)
            repairer.mend()
        return repairer.outcome()


class _Repairer:
    def __init__(
        self, solution: Solution, options: RepairOptions, pool: Pool, clock: Clock, folder: Path
    ) -> None:
        self._options, self._pool, self._clock, self._folder = options, pool, clock, folder
        self._searches = Searches(solution, options, pool, clock)
        self._findings: list[Finding] | None = None
        self._obstacle: Obstacle | None = None
        self._evidence = Evidence([], [], [])
        self._effects: dict[Edit, Effect] = {}
        self._reach: dict[Line, Reach] = {}
        self._attacked: set[Edit] = set()
        self._proved: tuple[Patch, Proof] | None = None
        self._partial_fix: PartialFix | None = None
        self._too_slow: list[Sequence[Group]] = []
        """For each candidate that was too slow, the groups in which it was."""
        self._is_out_of_time = self._is_interrupted = False

    @property
    def _solution(self) -> Solution:
        return self._searches.prepared.solution

    def find_failure(self) -> Finding | None:
        """Search for a failure. `mend` may follow if there is one."""
        self._guarded(self._searches.find_failure)
        self._findings = self._searches.findings()
        return self._findings[0] if self._findings else None

    def mend(self) -> None:
        require_repairable(self._solution)
        with self._clock.reserving(_SHARE_FOR_A_PARTIAL_FIX):
            self._guarded(self._try_edits)
        if self._proved is None:
            self._guarded(self._confirm_partial_fix)

    def outcome(self) -> Repair:
        prepared, findings = self._searches.prepared, self._findings or []
        patch, proof = self._proved or (None, None)
        shown = patch or (self._partial_fix.patch if self._partial_fix else None)
        ranking = self._ranking()
        return Repair(
            solution=prepared.solution,
            obstacle=prepared.obstacle or self._obstacle,
            notes=self._searches.notes,
            coverage=self._searches.coverage,
            is_search_short=self._searches.coverage.means_little(self._options.space),
            finding=findings[0] if findings else None,
            patch=patch,
            proof=proof,
            partial_fix=self._partial_fix,
            suspects=ranking.suspects(shown.line if shown else None, _failing_line(findings)),
            reach=self._reach,
            edits_tried=len(self._effects),
            slow_groups=self._too_slow[0] if self._too_slow and patch is None else (),
            is_out_of_time=self._is_out_of_time and patch is None,
            is_interrupted=self._is_interrupted,
        )

    def _guarded(self, step: Callable[[], None]) -> None:
        """Take a step. If it is cut short, note why."""
        if self._is_interrupted or self._obstacle:
            return
        try:
            step()
        except OutOfTime:
            self._is_out_of_time = True
        except KeyboardInterrupt:
            self._is_interrupted = True
        except OBSTACLES as error:
            self._obstacle = obstacle_from(error)

    def _try_edits(self) -> None:
        clock = self._clock
        clock.activity = "gathering failing and passing cases"
        self._evidence = gather_evidence(self._searches, self._findings or [])
        sources = sources_of(self._solution)
        if not sources:
            return
        edits: list[Edit] = []
        for source in sources:
            for edit in edits_of(source):
                edits.append(edit)
                if len(edits) % _EDITS_BETWEEN_TICKS == 0:
                    clock.tick()
        settings = self._options.settings
        screen = Screen(self._solution, sources, settings, self._pool, clock, self._folder)
        screen.tests, self._effects = list(self._evidence.tests), screen.effects
        for batch in rounds(edits, screen.planner, self._ranking, self._pool.size):
            if not self._build(screen, batch):
                return
            self._try_round(screen, batch)
            if self._is_settled:
                return

    def _try_round(self, screen: Screen, edits: Sequence[Edit]) -> None:
        for step in steps(self._ranking().likeliest_first(edits)):
            screen.screen(step)
            # All slips are seen first, as another may be smaller, unless time is getting short.
            if edits[0].tier > Tier.SLIP or self._clock.elapsed_s > self._clock.time_s / 3:
                self._attack_candidates(screen)
            if self._is_settled:
                return
        self._attack_candidates(screen)

    def _ranking(self) -> Ranking:
        return Ranking(self._effects, self._reach)

    @property
    def _is_settled(self) -> bool:
        return self._proved is not None or len(self._too_slow) >= _MOST_SLOW

    def _build(self, screen: Screen, edits: Sequence[Edit]) -> bool:
        """Build a round. Returns whether the failure shows in trial builds at all."""
        screen.build(edits)
        may_check = self._options.checks and has_checked_build(self._solution)
        if not screen.shows_the_failure and may_check and not screen.settings.checked:
            screen.settings = for_checked_build(screen.settings)
            screen.build(edits)
        if not self._reach:
            self._reach = reach_of(screen.traced_lines, screen.traced(self._evidence.traced))
        return screen.shows_the_failure

    def _attack_candidates(self, screen: Screen) -> None:
        for _ in range(_MOST_REFUTED):
            candidates = [edit for edit, effect in self._effects.items() if effect.mends_all]
            candidates = [edit for edit in candidates if edit not in self._attacked]
            if not candidates:
                return
            edit = self._best_of(candidates, self._beyond_the_group(candidates, screen))
            patch = patch_of(self._solution, edit)
            verdict = self._searches.attack(patch.solution, self._evidence.failing)
            self._attacked.add(edit)
            if isinstance(verdict, Proof):
                self._proved = patch, verdict
                return
            candidates.remove(edit)
            self._learn_from(verdict, edit, candidates, screen)
            if self._is_settled:
                return

    def _learn_from(
        self, refutation: Refutation, edit: Edit, others: Sequence[Edit], screen: Screen
    ) -> None:
        if refutation.failure is None:
            if refutation.slow_groups:
                self._too_slow.append(refutation.slow_groups)
            else:
                self._effects[edit] = Effect()
            return
        failure = refutation.failure
        failed_before = self._searches.fails_too(failure)
        seen = Effect(failing=1) if failed_before else Effect(broken=1, passing=1)
        self._effects[edit] = self._effects[edit].plus(seen)
        test = as_test(self._searches, failure.suspects)
        self._evidence.tests.append(test)
        self._evidence.failing.append(failure.cases)
        screen.add_test(test, others)

    def _beyond_the_group(self, edits: Sequence[Edit], screen: Screen) -> dict[Edit, Effect]:
        """Try edits on all groups, where one that leans on a group's promises does worse."""
        space = self._options.space
        if len(edits) == 1 or space.group.number == FULL.number:
            return {}
        wider = space._replace(group=FULL._replace(max_mines=space.group.max_mines))
        files = self._searches.random_files(_WIDER_FILES, wider)
        return screen.effects_on([as_test(self._searches, file) for file in files], edits)

    def _best_of(self, edits: Sequence[Edit], beyond: Mapping[Edit, Effect]) -> Edit:
        """Choose the smallest edit; then the best beyond the group; then the likeliest slip."""
        ranking = self._ranking()
        ordered = sorted(edits, key=lambda edit: ranking.likelihood(edit.line), reverse=True)

        def cost(edit: Edit) -> tuple[int, int, bool, Tier]:
            content, effect = self._solution.files[edit.line.path], beyond.get(edit, Effect())
            is_unusual = not moves_a_boundary(edit, content)
            return size_of(edit, content), effect.broken - effect.mended, is_unusual, edit.tier

        return with_a_margin(min(ordered, key=cost), edits)

    def _confirm_partial_fix(self) -> None:
        """Build the best edit that mends only some failures afresh, and measure it again."""
        helpful: list[Edit] = []
        for edit, effect in self._effects.items():
            if effect.is_harmless_help and not effect.mends_all:
                helpful.append(edit)
        if not helpful or any(effect.mends_all for effect in self._effects.values()):
            return
        good_score = _NEARLY_AS_GOOD * max(score_of(self._effects[edit]) for edit in helpful)
        best = [edit for edit in helpful if score_of(self._effects[edit]) >= good_score]
        patch = patch_of(self._solution, self._best_of(best, {}))
        self._clock.activity = "testing a change that mends some failures"
        known = [test.cases for test in self._evidence.tests]
        self._partial_fix = confirmed_partial_fix(patch, known, self._searches)


def _failing_line(findings: Sequence[Finding]) -> Line | None:
    for finding in findings:
        place = finding.cause.location
        if place and finding.cause.is_certain:
            return Line(place.file, place.line)
    return None
