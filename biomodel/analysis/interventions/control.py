"""Minimal sets of clamps that force a goal."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from biomodel.analysis.interventions.prober import Action, Chosen, Prober, action_on, subsets
from biomodel.analysis.question import (
    Clamps,
    ModelLike,
    Question,
    Texts,
    checked_limit,
    checking_options,
    pose,
)
from biomodel.analysis.result import Listing, Result
from biomodel.formats.loading import PathLike
from biomodel.formats.result_table import Table, table_path
from biomodel.model.numbers import plain
from biomodel.model.rule import Claim
from isat_engine.encoding import TRUE
from isat_engine.errors import whole_number

DEFAULT_MAX_SIZE = 2


@dataclass(frozen=True)
class Control(Result):
    """Iterate to get interventions as they are found; `interventions` has them all, up to the limit."""

    goal: str
    max_size: int
    _listing: Listing[dict[str, float]]

    def __iter__(self) -> Iterator[dict[str, float]]:
        return iter(self._listing)

    @property
    def interventions(self) -> list[dict[str, float]]:
        return list(self._listing)

    @property
    def complete(self) -> bool:
        """False if the limit or the time limit cut the list off."""
        return self._listing.complete

    def to_dict(self) -> dict[str, Any]:
        return {"interventions": self.interventions, "complete": self.complete}

    def _verdict(self) -> bool | None:
        return None if self._listing.timed_out else self._listing.has_any

    def _table(self) -> Table:
        rows = [
            [number, len(each), *pair]
            for number, each in enumerate(self, 1)
            for pair in each.items() or [(None, None)]
        ]
        return Table(["intervention", "size", "component", "value"], rows)


def control(
    model: ModelLike,
    goal: str,
    max_size: int = DEFAULT_MAX_SIZE,
    *,
    clamp: Clamps = None,
    knockout: Texts = None,
    given: Texts = None,
    scenario: str | None = None,
    time_limit: float | None = None,
    candidates: Texts = None,
    exclude: Texts = None,
    limit: int | None = None,
    output: PathLike | None = None,
) -> Control:
    """Every minimal set of at most `max_size` clamps, each to off or to the top, under which the model is
    consistent and every state meets the goal. The smallest come first.
    """
    question = pose(model, clamp, knockout, given, scenario, time_limit)
    claim, components = question.claim("goal", goal), question.model.components
    with checking_options():
        size = whole_number("the largest size", max_size, 0)
    excluded = set(question.names("exclude", exclude))
    names = question.candidates(candidates, but=[*claim.as_rule().components(), *question.setting.suspended])
    actions = [
        action_on(components[name], raises)
        for name in names
        if name not in excluded
        for raises in (False, True)
    ]
    listing = Listing(_interventions(question, claim, actions, size), checked_limit(limit))
    return Control(question.model, claim.source.text, size, listing)._saved(table_path(output))


def _interventions(
    question: Question, goal: Claim, actions: list[Action], most: int
) -> Iterator[dict[str, float]]:
    compiled = question.compile(goal, *(action.clamp for action in actions))
    prober = Prober(compiled, question.setting, actions, most, question.deadline)
    for chosen in _Search(prober, -prober.reasoner.literal(goal.condition), len(actions)).run(most):
        yield {actions[index].name: plain(actions[index].clamp.test.interval.low) for index in chosen}


class _Search:
    """Tries every set with no successful subset, since one more clamp can turn any failure into a success.

    Actions 2i and 2i + 1 are the two on the i-th candidate.
    """

    def __init__(self, prober: Prober, missed: int, actions: int) -> None:
        self._prober, self._missed, self._actions = prober, missed, actions
        self._completing: dict[
            Chosen, set[int]
        ] = {}  # the last actions that make a success of the ones before
        prober.watch([missed])

    def run(self, most: int) -> Iterator[Chosen]:
        if self._succeeds(()):
            yield ()
            return
        for size in range(min(most, self._actions // 2)):
            tried = False
            for chosen in self._failures(size):
                tried = True
                self._prober.reasoner.solver.deadline.check()
                for extra in self._prober.unwitnessed(chosen, self._extras(chosen), self._missed):
                    if self._succeeds((*chosen, extra)):
                        self._completing.setdefault(chosen, set()).add(extra)
                        yield (*chosen, extra)
            if not tried:
                return

    def _succeeds(self, chosen: Chosen) -> bool:
        possible = self._prober.possible
        return not possible(chosen, [self._missed])[0] and possible(chosen, [TRUE])[0]

    def _extras(self, chosen: Chosen) -> list[int]:
        """The later actions that can be added without completing a known success."""
        barred = set[int]().union(*(self._completing.get(some, ()) for some in subsets(chosen)))
        first = (chosen[-1] | 1) + 1 if chosen else 0
        return [extra for extra in range(first, self._actions) if extra not in barred]

    def _failures(self, size: int) -> Iterator[Chosen]:
        pending: list[Chosen] = [()]
        while pending:
            if len(chosen := pending.pop()) == size:
                yield chosen
            else:
                pending += [(*chosen, extra) for extra in reversed(self._extras(chosen))]
