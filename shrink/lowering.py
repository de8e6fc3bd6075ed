"""Lowering the numbers of a case with Hypothesis, once the passes have cut it down.

Hypothesis shrinks only what it drew itself. So the case becomes a strategy of reductions (keep this
mine? how much of this number? refit the demands?) whose largest choices give the case back,
and a backend that always draws the largest choice supplies the first failing example.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any, NoReturn

from hypothesis import HealthCheck, Phase, Verbosity, given, settings
from hypothesis import strategies as st
from hypothesis.errors import Flaky
from hypothesis.internal.conjecture.providers import AVAILABLE_PROVIDERS, PrimitiveProvider

from ..problem.case import Case, Mineral, without_mines
from ..problem.limits import SAFE
from .refit import refit_count, refits

_MAX_CHOICES = 100
"""Hypothesis is too slow on a case with more numbers above 0, so that is left to the passes."""
_MAX_CALLS = 400
"""The most runs of the solution that Hypothesis gets. The best case so far stands."""
_MAX_DRAWS = 15_000
"""The most numbers that it may draw in all, which is where its own time goes."""
_MAX_OPTIONAL_MINES = 30
"""In a larger case Hypothesis only lowers numbers, since the passes drop mines more quickly."""


class LargestChoices(PrimitiveProvider):
    def draw_integer(
        self, min_value: int | None = None, max_value: int | None = None, **_: Any
    ) -> int:
        return max_value or min_value or 0

    def draw_boolean(self, p: float = 0.5) -> bool:
        return p > 0

    def _unused(self, *_args: Any, **_options: Any) -> NoReturn:
        raise TypeError("a strategy of reductions draws only integers and booleans")

    draw_float = draw_string = draw_bytes = _unused


_BACKEND = "schneewittchen-largest"
AVAILABLE_PROVIDERS[_BACKEND] = f"{__name__}.{LargestChoices.__name__}"


class _StillFailsError(Exception):
    pass


class _Enough(BaseException):
    """Stops Hypothesis. It is no `Exception`, which Hypothesis would take for another failure."""


@st.composite
def _smaller_forms_of(draw: st.DrawFn, case: Case) -> Case:
    def lowered(number: int) -> int:
        return draw(st.integers(0, number)) if number > 0 else number

    unchanged = refit_count(len(case.minerals))
    fit = lowered(unchanged)
    optional = range(1, len(case.thresholds)) if len(case.thresholds) <= _MAX_OPTIONAL_MINES else ()
    gone = [mine for mine in optional if not draw(st.booleans())]
    shop = tuple(Mineral(*map(lowered, mineral)) for mineral in case.minerals)
    stocks = tuple(tuple(map(lowered, stock)) for stock in case.stocks)
    form = without_mines(
        Case(tuple(map(lowered, case.thresholds)), stocks, case.tracks, shop), gone
    )
    return form if fit == unchanged else refits(form)[fit]


def _choice_count(case: Case) -> int:
    stocked = sum(amount > 0 for stock in case.stocks for amount in stock)
    return stocked + sum(threshold != SAFE for threshold in case.thresholds)


def lower(
    cases: Sequence[Case], fails: Callable[[tuple[Case, ...]], bool], go_on: Callable[[], bool]
) -> None:
    """Call `fails` on ever smaller versions of the cases. It has to remember the best itself."""
    choices = sum(map(_choice_count, cases))
    if choices > _MAX_CHOICES:
        return
    tried: list[tuple[Case, ...]] = []
    failed: list[bool] = []
    most_calls = min(_MAX_CALLS, _MAX_DRAWS // (choices + 1))

    @settings(
        backend=_BACKEND,
        max_examples=2,
        phases=(Phase.generate, Phase.shrink),
        database=None,
        deadline=None,
        derandomize=True,
        print_blob=False,
        report_multiple_bugs=False,
        suppress_health_check=(
            HealthCheck.too_slow,
            HealthCheck.large_base_example,
            HealthCheck.data_too_large,
            HealthCheck.nested_given,
        ),
        verbosity=Verbosity.quiet,
    )
    @given(st.tuples(*map(_smaller_forms_of, cases)).map(lambda form: lambda: form))
    def passes(form: Callable[[], tuple[Case, ...]]) -> None:
        """The cases come wrapped in a function, or Hypothesis would spend its time printing
        them."""
        tried.append(form())
        if len(tried) > most_calls or not go_on():
            raise _Enough
        failed.append(fails(tried[-1]))
        if failed[-1]:
            raise _StillFailsError

    with suppress(_StillFailsError, _Enough, Flaky):  # running out of budget looks flaky
        passes()
    ran_out = len(failed) < len(tried)
    if not (ran_out or any(failed) or tuple(cases) in tried):
        raise RuntimeError("its backend no longer supplies the first example")
