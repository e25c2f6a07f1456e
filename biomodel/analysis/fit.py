"""How well a model fits one condition's measurements."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from decimal import Context, Decimal
from typing import Any

from biomodel.analysis.conflict import Explainer
from biomodel.analysis.ranges import cell_literals, spans_in
from biomodel.analysis.reasoner import Switchboard
from biomodel.analysis.result import CONSISTENT, INCONSISTENT, UNDECIDED, Status, dicts
from biomodel.analysis.witness import State, witness
from biomodel.compiler.clauses import Compiled, compile_model
from biomodel.model.component import Component
from biomodel.model.condition import Test
from biomodel.model.experiment import Experiment, Measurement, within_tolerance
from biomodel.model.interval import Interval
from biomodel.model.model import Model
from biomodel.model.numbers import EXACT, ZERO, plain
from biomodel.model.rule import Claim, Source
from biomodel.model.scenario import Setting
from isat_engine.support.deadline import Deadline

_RATIOS = Context(prec=30)


@dataclass(frozen=True)
class Readout:
    """A measurement beside what the model predicts under the clamps alone."""

    name: str
    measured: Interval
    predicted: list[Interval] = field(default_factory=list)
    testable: bool = False  # some other reading would have contradicted the model
    outlier: bool = False
    _in_conflict: bool = field(default=False, repr=False)

    def to_dict(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "measured": self.measured.to_dict(),
            "predicted": [span.to_dict() for span in self.predicted],
            "testable": self.testable,
            "outlier": self.outlier,
        }


@dataclass(frozen=True)
class Fit:
    name: str
    clamp: dict[str, Interval]
    measurements: list[Readout]
    status: Status = UNDECIDED
    misfit: float | None = None  # None if the clamps alone are inconsistent
    conflict: list[Source] = field(default_factory=list)

    @property
    def outliers(self) -> list[str]:
        return [readout.name for readout in self.measurements if readout.outlier]

    def to_dict(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "status": self.status,
            "misfit": self.misfit,
            "outliers": self.outliers,
            "conflict": dicts(self.conflict),
            "clamp": {
                name: plain(s.low) if s.low == s.high else s.to_dict() for name, s in self.clamp.items()
            },
            "measurements": [readout.to_dict() for readout in self.measurements],
        }


def unfitted(experiment: Experiment) -> Fit:
    clamp = {each.test.component: each.test.interval for each in experiment.setting.clamps}
    return Fit(
        experiment.name, clamp, [Readout(each.component, each.interval) for each in experiment.measurements]
    )


def observation(measurement: Measurement, model: Model, tolerance: Decimal | None) -> Claim:
    """That the component lies within tolerance of the measurement."""
    component = model.components[measurement.component]
    allowed = component.fit(within_tolerance(measurement.interval, component, tolerance))
    return Claim(measurement.source, (Test(component.name, allowed),))


def in_cells(claim: Claim, compiled: Compiled) -> Claim:
    """An observation grown to the cells that it touches.

    Nothing else cuts those cells and a component is measured once, so this changes no answer, and
    measurements need not cut cells of their own.
    """
    test = claim.condition[0]
    if claim.source.kind != "measurement" or not isinstance(test, Test) or test.interval.empty:
        return claim
    cells = compiled.cells[compiled.position[test.component]]
    return Claim(claim.source, (Test(test.component, cells.stretch(*cells.touching(test.interval))),))


def fit_all(
    model: Model, experiments: Sequence[Experiment], tolerance: Decimal | None, deadline: Deadline
) -> Iterator[Fit]:
    """Compiles once; from one condition to the next only assumptions change."""
    compiled = compile_model(
        model, (claim for each in experiments for claim in each.setting.claims), deadline
    )
    clampable = frozenset().union(*(each.setting.suspended for each in experiments))
    fitter = _Fitter(
        Switchboard(compiled, deadline, clampable), Explainer(compiled, deadline, clampable), tolerance
    )
    return map(fitter.fit, experiments)


@dataclass
class _Fitter:
    board: Switchboard
    explainer: Explainer
    tolerance: Decimal | None
    _excuses: list[int] = field(default_factory=list)  # the i-th lets the i-th measurement be left out

    def fit(self, experiment: Experiment) -> Fit:
        board, setting, blank = self.board, experiment.setting, unfitted(experiment)
        compiled, model = board.compiled, board.compiled.model
        assumed = board.assuming(setting)
        names = [each.component for each in experiment.measurements]
        states = self._reaching_every_cell(assumed, names)
        if not states:
            return replace(blank, status=INCONSISTENT, conflict=self.explainer.minimal_conflict(setting))

        claims = [
            in_cells(observation(each, model, self.tolerance), compiled) for each in experiment.measurements
        ]
        literals = [board.literal(claim.condition) for claim in claims]
        left_out = self._fewest_left_out(assumed, literals, states)
        witness(compiled, setting, states[-1], (claim for i, claim in enumerate(claims) if i not in left_out))
        observed = Setting(setting.clamps, (*setting.givens, *claims))
        conflict = self.explainer.minimal_conflict(observed) if left_out else []
        misfit = self._misfit(assumed, experiment.measurements, states)

        predicted = spans_in(compiled, states, names)
        readouts = []
        for index, each in enumerate(experiment.measurements):
            spans, outlier, clashes = predicted[each.component], index in left_out, each.source in conflict
            testable = outlier or clashes or self._excludes_some(spans, model.components[each.component])
            readouts.append(Readout(each.component, each.interval, spans, testable, outlier, clashes))
        status: Status = INCONSISTENT if left_out else CONSISTENT
        return replace(blank, measurements=readouts, status=status, misfit=float(misfit), conflict=conflict)

    def _reaching_every_cell(self, assumed: list[int], names: list[str]) -> list[State]:
        """Like `Reasoner.cover`, but for a few readouts it is quicker to demand a new cell of each."""
        board, states = self.board, list[State]()
        positions = [board.compiled.position[name] for name in names]
        unseen = [dict(enumerate(cell_literals(board, [name]))) for name in names]
        while any(unseen) or not states:
            wishes = {next(iter(own.values())): own for own in unseen if own}
            while (state := board.find([*assumed, *wishes])) is None:
                blamed = [literal for literal in board.solver.core() if literal in wishes]
                if not blamed:
                    return []
                own = wishes.pop(blamed[-1])
                if len(blamed) == 1:  # that cell is out of reach
                    del own[next(iter(own))]
                    wishes.update({next(iter(own.values())): own} if own else {})
            states.append(state)
            for own, cell in zip(unseen, state[positions].tolist(), strict=True):
                own.pop(cell, None)
        return states

    def _fewest_left_out(self, assumed: list[int], literals: list[int], states: list[State]) -> list[int]:
        """A descent on the number of excuses. It appends the states that it finds, the best last."""
        board, solver = self.board, self.board.solver
        if (state := board.find(assumed + literals)) is not None:
            states.append(state)
            return []
        self._excuses += [board.encoding.add_switch() for _ in range(len(literals) - len(self._excuses))]
        here = board.encoding.add_switch()
        solver.add([-here, excuse, literal] for excuse, literal in zip(self._excuses, literals, strict=False))
        solver.prefer([-excuse for excuse in self._excuses])
        left_out: list[int] = []
        bound: list[int] = []
        while len(left_out) != 1 and solver.solve([*assumed, here, *bound]):
            booleans = solver.booleans()
            states.append(board.state(booleans))
            left_out = [
                index for index, literal in enumerate(literals) if booleans[abs(literal) - 1] != literal
            ]
            bound = [-board.at_least(len(left_out), self._excuses)]
        solver.add([[-here]])
        return left_out

    def _misfit(
        self, assumed: list[int], measurements: Sequence[Measurement], states: list[State]
    ) -> Decimal:
        """A bisection over the distances from each measurement to each cell of its component."""
        compiled = self.board.compiled
        distances: dict[int, list[Decimal]] = {}
        for each in measurements:
            position, width = (
                compiled.position[each.component],
                compiled.model.components[each.component].width,
            )
            distances[position] = [
                _RATIOS.divide(_gap(cell, each.interval), width) for cell in compiled.cells[position]
            ]

        def worst(state: State) -> Decimal:
            return max((own[state[position]] for position, own in distances.items()), default=ZERO)

        best = min(map(worst, states))
        # The states so far reach every cell that can be reached, which bounds the answer from below.
        floor = max(
            (min(own[state[position]] for state in states) for position, own in distances.items()),
            default=ZERO,
        )
        candidates = sorted(
            {distance for own in distances.values() for distance in own if floor <= distance < best}
        )
        while candidates:
            limit = candidates[(len(candidates) - 1) // 2]
            near = {
                position: [c for c, distance in enumerate(own) if distance <= limit]
                for position, own in distances.items()
            }
            state = self.board.find(
                assumed + [self.board.encoding.literal(v, own[0], own[-1]) for v, own in near.items()]
            )
            if state is not None:
                states.append(state)
                best = worst(state)
            candidates = [each for each in candidates if each < best and (state is not None or each > limit)]
        return best

    def _excludes_some(self, predicted: list[Interval], component: Component) -> bool:
        reached = component.range.start
        for span in (within_tolerance(each, component, self.tolerance) for each in predicted):
            if span.start > reached:
                return True
            reached = span.end
        return reached < component.range.end


def _gap(one: Interval, other: Interval) -> Decimal:
    return max(EXACT.subtract(one.low, other.high), EXACT.subtract(other.low, one.high), ZERO)
