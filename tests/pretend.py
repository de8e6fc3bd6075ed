"""Solutions that only pretend to run. A hang or a slow start of theirs costs no time."""

from concurrent.futures import Future
from itertools import zip_longest

from schneewittchen.fuzz.subjects import Subject
from schneewittchen.fuzz.tasks import tried_from
from schneewittchen.judge.run_result import Result, Verdict
from schneewittchen.mistakes.catalogue import BY_NAME
from schneewittchen.mistakes.mistake import as_text
from schneewittchen.solve.facts import Facts


def right(_case, answer):
    return answer


def mistaken(name):
    return lambda case, _answer: as_text(BY_NAME[name].model(Facts(case)))


def mines(case):
    return len(case.thresholds)


class Pretend(Subject):
    """`prints` gives the output for a case and its answer, and `takes` a case's seconds."""

    def __init__(self, prints=right, takes=lambda _: 0, starts_in=0):
        self.prints, self.takes, self.starts_in = prints, takes, starts_in
        self.runs = 0

    def start(self, task):
        done = Future()
        done.set_result(tried_from(task, self.run)[0])
        return done

    def run(self, cases, answers, time_s):
        self.runs += 1
        if (spent_s := self.starts_in + sum(map(self.takes, cases))) > time_s:
            return Result(verdict=Verdict.TIME_LIMIT, time_s=time_s)
        try:
            tokens = " ".join(map(self.prints, cases, answers)).split()
        except ArithmeticError as error:
            return Result(verdict=Verdict.RUNTIME_ERROR, status=1, kind=type(error).__name__)
        wrong = [at for at, pair in enumerate(zip_longest(tokens, answers)) if pair[0] != pair[1]]
        verdict = Verdict.WRONG_ANSWER if wrong else Verdict.ACCEPTED
        return Result(verdict=verdict, time_s=spent_s, tokens=tokens, wrong=wrong)
