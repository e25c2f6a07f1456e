"""The effect of each knockout, or pair of them, on some readouts."""

import hashlib
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache, partial
from itertools import combinations, islice
from typing import TYPE_CHECKING, Any

from biomodel.analysis.batches import workers_for
from biomodel.analysis.interventions.prober import Action, Chosen, Prober, action_on
from biomodel.analysis.plottable import Plottable, plot_path
from biomodel.analysis.question import Clamps, ModelLike, Texts, checking_options, pose
from biomodel.analysis.ranges import Spans, cell_literals, span_dicts, spans_text
from biomodel.analysis.result import CONSISTENT, INCONSISTENT, UNDECIDED, Status
from biomodel.compiler.cells import Cells
from biomodel.compiler.clauses import cells_for, compile_model
from biomodel.formats.loading import PathLike
from biomodel.formats.result_table import Table, table_path
from biomodel.model.errors import InputError
from biomodel.model.interval import join
from biomodel.model.model import Model, Notice
from biomodel.model.rule import Claim
from biomodel.model.scenario import Setting
from isat_engine.encoding import TRUE
from isat_engine.support.deadline import Deadline, TimeUp
from isat_engine.support.journal import journal_for
from isat_engine.support.spread import gather

if TYPE_CHECKING:
    from concurrent.futures import Executor

# A 0 or 1 for whether there is a state, then for each cell of each readout. Text is cheap to send and keep.
Reached = str

_SMALL = 1_500_000  # rows times rules
_MOST_ROWS = 2_000_000


@dataclass(frozen=True)
class Row:
    knockout: list[str]
    overexpress: list[str]
    status: Status = UNDECIDED
    ranges: Spans = field(default_factory=dict)

    @property
    def _members(self) -> list[tuple[str, bool]]:
        return [(name, False) for name in self.knockout] + [(name, True) for name in self.overexpress]

    def to_dict(self) -> dict[str, Any]:
        return {
            "knockout": self.knockout,
            "overexpress": self.overexpress,
            "status": self.status,
            "ranges": span_dicts(self.ranges),
        }


@dataclass(frozen=True)
class Screen(Plottable):
    readouts: list[str]
    rows: list[Row]  # the first has no intervention
    remaining: int = 0  # rows that the time limit cut off; of those, only the first row is listed
    warnings: tuple[Notice, ...] = ()

    @property
    def complete(self) -> bool:
        return not self.remaining

    def to_dict(self) -> dict[str, Any]:
        return {
            "rows": [row.to_dict() for row in self.rows],
            "complete": self.complete,
            "remaining": self.remaining,
        }

    def _changes(self, row: Row, against: Row) -> list[str]:
        """The readouts in which two rows differ."""
        return [name for name in self.readouts if row.ranges.get(name) != against.ranges.get(name)]

    def _effective(self) -> list[Row]:
        """Single interventions that change something, then pairs that do what neither member does."""
        first, *others = self.rows
        singles = {row._members[0]: row for row in others if len(row._members) == 1}

        def is_new(row: Row) -> bool:
            members = [singles.get(member, first) for member in row._members if len(row._members) > 1]
            return bool(
                set(self.readouts).intersection(*(self._changes(row, other) for other in (first, *members)))
            )

        return list(filter(is_new, others))

    def _verdict(self) -> bool | None:
        # Knockouts that leave no state are findings, not failures of the screen.
        return any(row.status == CONSISTENT for row in self.rows) if self.complete else None

    def _table(self) -> Table:
        rows = [
            [", ".join(row.knockout), ", ".join(row.overexpress), row.status]
            + [spans_text(row.ranges.get(name, ())) for name in self.readouts]
            for row in self.rows
        ]
        return Table(["knockout", "overexpress", "status", *self.readouts], rows)

    def _notices(self) -> tuple[Notice, ...]:
        return self._model.notices + self.warnings


def screen(
    model: ModelLike,
    readouts: Texts,
    *,
    clamp: Clamps = None,
    knockout: Texts = None,
    given: Texts = None,
    scenario: str | None = None,
    time_limit: float | None = None,
    candidates: Texts = None,
    pairs: bool = False,
    overexpress: bool = False,
    jobs: int | None = None,
    scheduler: str | None = None,
    executor: "Executor | None" = None,
    progress: bool = False,
    output: PathLike | None = None,
    plot: PathLike | None = None,
) -> Screen:
    """The readouts' exact ranges with no knockout, with each candidate's, and optionally with each pair's.

    With `output`, finished rows are kept beside it, and a screen that was stopped resumes.
    """
    question = pose(model, clamp, knockout, given, scenario, time_limit)
    model, path, names = question.model, table_path(output), question.names("readouts", readouts)
    picture = plot_path(plot)
    if not names:
        raise InputError("a screen needs at least one readout")
    ways = (False, True) if overexpress else (False,)
    actions = [
        action_on(model.components[name], raises)
        for raises in ways
        for name in question.candidates(candidates, names)
    ]
    plan = list(islice(_plan(actions, bool(pairs)), _MOST_ROWS + 1))
    if len(plan) > _MOST_ROWS:
        raise InputError(
            f"this screen has more than the limit of {_MOST_ROWS:,} rows: narrow it with --candidates"
        )
    job = _Job(model, question.setting, actions, names, 2 if pairs else 1, question.deadline)
    workers = workers_for(jobs, scheduler, executor, small=len(plan) * len(model.rules) < _SMALL)
    reached: dict[int, Reached] = {}
    with (
        suppress(TimeUp),
        checking_options(),
        journal_for(path, job.fingerprint() if path else {}) as journal,
    ):
        unit = "row" if progress else None
        reached = gather(
            partial(_Job.worker, job), plan, workers, question.deadline, journal=journal, progress=unit
        )
        if len(reached) < len(plan):
            raise TimeUp  # keeps the journal
        return Screen(model, names, job.rows(plan, reached))._saved(path)._plotted(picture)
    advice = (Notice("unfinished", "run the same command again to resume", str(path)),) if path else ()
    return Screen(model, names, job.rows(plan, reached), len(plan) - len(reached), advice)._plotted(picture)


def _plan(actions: list[Action], pairs: bool) -> Iterator[Chosen]:
    yield ()
    yield from combinations(range(len(actions)), 1)
    if pairs:
        yield from (
            (a, b) for a, b in combinations(range(len(actions)), 2) if actions[a].name != actions[b].name
        )


@dataclass(frozen=True)
class _Job:
    """All that a worker needs."""

    model: Model
    setting: Setting
    actions: list[Action]
    readouts: list[str]
    most: int
    deadline: Deadline

    def worker(self) -> Callable[[Chosen], Reached]:
        compiled = compile_model(self.model, self._claims, self.deadline)
        prober = Prober(compiled, self.setting, self.actions, self.most, self.deadline)
        targets = [TRUE, *cell_literals(prober.reasoner, self.readouts)]
        prober.watch(targets)
        return lambda chosen: "".join(["01"[answer] for answer in prober.possible(chosen, targets)])

    def rows(self, plan: list[Chosen], reached: dict[int, Reached]) -> list[Row]:
        @cache
        def cells() -> dict[str, Cells]:
            return dict(zip(self.model.components, cells_for(self.model, self._claims), strict=True))

        @cache
        def outcome(flags: Reached | None) -> tuple[Status, Spans]:
            if flags is None or flags[0] == "0":
                return UNDECIDED if flags is None else INCONSISTENT, {}
            marks, components = iter(flags[1:]), self.model.components
            possible = {
                name: [cell for cell in own if next(marks) == "1"]
                for name in self.readouts
                for own in [cells()[name]]
            }
            return CONSISTENT, {name: join(own, components[name].whole) for name, own in possible.items()}

        names, raises = [action.name for action in self.actions], [action.raises for action in self.actions]
        rows = []
        for index in dict.fromkeys([0, *reached]):
            status, ranges = outcome(reached.get(index))
            down, up = (
                [names[a] for a in plan[index] if not raises[a]],
                [names[a] for a in plan[index] if raises[a]],
            )
            rows.append(Row(down, up, status, dict(ranges)))
        return rows

    def fingerprint(self) -> dict[str, Any]:
        """What the rows depend on. Comments, labels and file names are not part of it."""

        def digest(value: object) -> str:
            return hashlib.sha256(repr(value).encode()).hexdigest()[:32]

        components = [
            (each.name, each.range, each.whole, each.levels["off"]) for each in self.model.components.values()
        ]
        return {
            "the model": digest([components, [(rule.form, rule.branches) for rule in self.model.rules]]),
            "the clamps and givens": digest(
                [(claim.source.kind, claim.condition) for claim in self.setting.claims]
            ),
            "the candidates": digest([(action.name, action.raises) for action in self.actions]),
            "the readouts": self.readouts,
            "--pairs": self.most > 1,
        }

    @property
    def _claims(self) -> list[Claim]:
        return [*self.setting.claims, *(action.clamp for action in self.actions)]
