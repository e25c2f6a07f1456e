"""Answers "can this hold under these few clamps?" many times over, mostly from earlier answers.

A state stays a state under any clamps that it obeys, provided that they suspend what it needed
suspended. A refutation stays valid under any clamps that include those it used, provided that they
suspend nothing else that it used.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import chain, combinations
from operator import and_, or_
from typing import NamedTuple

from biomodel.analysis.reasoner import Reasoner
from biomodel.compiler.clauses import Compiled
from biomodel.model.component import Component
from biomodel.model.rule import Source
from biomodel.model.scenario import Clamp, Setting, clamp_to
from isat_engine.encoding import TRUE, Clause
from isat_engine.support.deadline import Deadline

Chosen = tuple[int, ...]  # actions on distinct components, by ascending index

_MOST_STATES = 30_000  # past this, looking through them costs more than the solver


class Action(NamedTuple):
    clamp: Clamp
    raises: bool  # to the top of the range; else to `off`

    @property
    def name(self) -> str:
        return self.clamp.test.component


def action_on(component: Component, raises: bool) -> Action:
    interval = component.top if raises else component.levels["off"]
    return Action(clamp_to(component, interval, Source("clamp", component.name)), raises)


def subsets(chosen: Chosen) -> Iterator[Chosen]:
    return chain.from_iterable(combinations(chosen, size) for size in range(len(chosen) + 1))


class Prober:
    """An action replaces any clamp that the setting has on its component. Sets of states are bit masks."""

    def __init__(
        self, compiled: Compiled, setting: Setting, actions: Sequence[Action], most: int, deadline: Deadline
    ) -> None:
        circuit, blocks = compiled.under(setting)
        self.reasoner = Reasoner(compiled, circuit, deadline)
        switches = {
            name: circuit.encoding.add_switch() for name in dict.fromkeys(action.name for action in actions)
        }
        for block in blocks:
            held = (
                block.rule.components()[0]
                if block.rule.source.kind == "clamp" and not block.defines
                else block.governs
            )
            escape: Clause = [switches[held]] if held in switches else []
            self.reasoner.solver.add(clause + escape for clause in block.clauses)
        self._most = most
        self._suspends = [switches[action.name] for action in actions]
        self._holds = [self.reasoner.literal(action.clamp.condition) for action in actions]
        self._idle = [-switch for switch in switches.values()]
        self.reasoner.solver.prefer(self._idle)  # a state that needs fewer clamps serves more questions

        self._states = 0
        self._true_in = dict.fromkeys([TRUE, *self._holds], 0)  # by literal
        self._needing = [0] * len(actions)
        self._needing_exactly: defaultdict[Chosen, int] = defaultdict(int)
        self._needing_one_more: defaultdict[Chosen, int] = defaultdict(int)
        self._refuted: dict[tuple[int, Chosen], list[set[int]]] = {}  # target, actions used -> switches used

    def watch(self, targets: Sequence[int]) -> None:
        """Name the literals that will be asked about, before the first question."""
        self._true_in.update(dict.fromkeys(targets, 0))

    def possible(self, chosen: Chosen, targets: Sequence[int]) -> list[bool]:
        """For each target, whether it is true in some state under the chosen actions."""
        usable = self._obeying(chosen) & reduce(
            or_, (self._needing_exactly.get(some, 0) for some in subsets(chosen))
        )
        found: list[list[int]] = []
        answers = []
        for target in targets:
            known = bool(usable & self._true_in[target]) or any(
                each[abs(target) - 1] == target for each in found
            )
            if not known and not self._ruled_out(chosen, target) and (booleans := self._ask(chosen, target)):
                found.append(booleans)
                known = True
            answers.append(known)
        return answers

    def unwitnessed(self, chosen: Chosen, extras: Sequence[int], target: int) -> Iterator[int]:
        """The extra actions for which no known state makes the target true. The inner loop of `control`."""
        seen = -1
        for extra in extras:
            if seen != self._states:
                seen, fitting = self._states, self._obeying(chosen) & self._true_in[target]
                enough = short = 0
                for some in subsets(chosen):
                    enough |= self._needing_exactly.get(some, 0)
                    short |= self._needing_one_more.get(some, 0)
                enough, short = enough & fitting, short & fitting
            if not (enough & self._true_in[self._holds[extra]] or short & self._needing[extra]):
                yield extra

    def _obeying(self, chosen: Chosen) -> int:
        return reduce(and_, (self._true_in[self._holds[action]] for action in chosen), self._true_in[TRUE])

    def _ruled_out(self, chosen: Chosen, target: int) -> bool:
        lifted = [-self._suspends[action] for action in chosen]
        return any(
            used.isdisjoint(lifted)
            for some in subsets(chosen)
            for key in ((target, some), (TRUE, some))
            for used in self._refuted.get(key, ())
        )

    def _ask(self, chosen: Chosen, target: int) -> list[int] | None:
        solver = self.reasoner.solver
        idle = self._idle.copy()
        for action in chosen:
            idle.remove(-self._suspends[action])
        if solver.solve([*idle, *(self._holds[action] for action in chosen), target]):
            booleans = solver.booleans()
            self._keep(
                booleans, tuple(action for action in chosen if booleans[self._suspends[action] - 1] > 0)
            )
            return booleans
        core = set(solver.core())
        used = tuple(action for action in chosen if self._holds[action] in core)
        self._refuted.setdefault((target if target in core else TRUE, used), []).append(
            core.intersection(idle)
        )
        return None

    def _keep(self, booleans: list[int], needs: Chosen) -> None:
        # A state that needs as many actions as any question has can only answer the one that found it.
        if len(needs) >= max(self._most, 1) or self._states == _MOST_STATES:
            return
        bit = 1 << self._states
        self._states += 1
        for literal in self._true_in:
            if booleans[abs(literal) - 1] == literal:
                self._true_in[literal] |= bit
        self._needing_exactly[needs] |= bit
        for action in needs:
            self._needing[action] |= bit
            self._needing_one_more[tuple(other for other in needs if other != action)] |= bit
