"""`check`, `solve` and `examples` in the terminal."""

from collections.abc import Iterable, Mapping, Sequence

from biomodel.analysis.check import Check, Failure, ScenarioCheck
from biomodel.analysis.examples import Examples
from biomodel.analysis.result import CONSISTENT, INCONSISTENT
from biomodel.analysis.solve import Solution
from biomodel.model.interval import Interval
from biomodel.model.model import Model, Notice
from biomodel.model.numbers import show
from biomodel.model.rule import Source
from biomodel.report.page import BAD, FAINT, GOOD, STRONG, UNSURE, Page, counted

STATE_HEADER = ("Component", "Level", "Range", "Value")
OUT_OF_TIME = "Undecided: the time limit ran out. Allow more with --time-limit."

_MOST_WARNINGS = 50
_SMALL_MODEL = 20  # components whose state `check` prints in full


def state_rows(
    model: Model, state: Mapping[str, Interval], names: Iterable[str] | None = None
) -> list[list[str]]:
    rows = []
    for name in state if names is None else names:
        component, cell = model.components[name], state[name]
        value = f"{show(cell.example())} {component.unit}".strip()
        rows.append([name, component.describe(cell), str(cell), value])
    return rows


def show_conflict(page: Page, conflict: list[Source], minimal: bool = True, indent: int = 0) -> None:
    if len(conflict) == 1:
        page.say("This can never hold:", indent=indent)
    else:
        page.say(f"These {len(conflict):,} cannot all hold together:", indent=indent)
    page.sources(conflict, indent + 2)
    if not minimal:
        page.say("The time limit ran out before this list was narrowed down.", UNSURE, indent)
    elif len(conflict) > 1:
        page.say("Leave out any one of them, and the others agree.", FAINT, indent)


def show_verdict(page: Page, result: Check) -> None:
    """The outcome of a check, in a line or two."""
    _show_status(page, result)
    if result.scenarios:
        _show_tally(page, result)


def show_solution(page: Page, result: Solution, in_full: bool = True) -> None:
    model = result._model
    _show_status(page, result)
    if result.status == INCONSISTENT:
        page.gap()
        show_conflict(page, result.conflict, result.minimal)
    elif result.state is None:
        page.say('With the engine "auto" and no --time-limit, there is always an answer.')
    else:
        page.gap()
        if in_full:
            page.say("One state in which every rule holds:")
            page.table(STATE_HEADER, state_rows(model, result.state))
        else:
            page.say('"biomodel solve" shows a state in which every rule holds.', FAINT)


def show_check(page: Page, result: Check) -> None:
    show_solution(page, result, in_full=len(result._model.components) <= _SMALL_MODEL)
    if result.scenarios:
        page.gap()
        page.say("Scenarios", STRONG)
        for scenario in result.scenarios:
            _show_scenario(page, result._model, scenario)
        page.gap()
        _show_tally(page, result)
    if result.unchecked_rules and result.status == CONSISTENT:
        page.gap()
        page.say(
            f"It was not settled whether {counted(result.unchecked_rules, 'rule')} can ever fire.", FAINT
        )
    if result._strict and result.warnings:
        page.gap()
        page.say(
            f"FAILED: with --strict, there must be no warnings, but there are {len(result.warnings):,}.", BAD
        )


def show_warnings(page: Page, warnings: Sequence[Notice]) -> None:
    for number, warning in enumerate(warnings):
        if number == _MOST_WARNINGS:
            page.say(f"and {len(warnings) - number:,} more warnings, which --json lists", UNSURE)
            break
        place = Source("", "", None, warning.file, warning.line).place
        page.say(
            f"{place}: warning: {warning.message}" if place else f"warning: {warning.message}", UNSURE, hang=2
        )
        page.sources(warning.reason, indent=4)


def show_examples(page: Page, result: Examples) -> None:
    if result.files:
        page.say(f"Wrote {' and '.join(result.files)}.")
        page.say(f"Try: biomodel check {result.files[0]}")
        return
    page.table(("Example", "About"), result.examples.items(), indent=0)
    page.gap()
    page.say("Use one with: biomodel check example:NAME")
    page.say("Copy one here to edit with: biomodel examples NAME")


def size_text(model: Model) -> str:
    return f"{counted(len(model.components), 'component')}, {counted(len(model.rules), 'rule')}"


def _show_status(page: Page, result: Solution) -> None:
    model = result._model
    if result.status == INCONSISTENT:
        page.say(f"{model.name} is inconsistent.", BAD)
    elif result.state is None:
        page.say("Undecided: the time limit ran out, or the chosen engine gave up.", UNSURE)
    else:
        page.say(f"{model.name} is consistent ({size_text(model)}).", GOOD)


def _show_tally(page: Page, result: Check) -> None:
    passed = sum(scenario.passed for scenario in result.scenarios)
    style = GOOD if passed == len(result.scenarios) else BAD
    undecided = sum(scenario._verdict() is None for scenario in result.scenarios)
    rest = f", and {undecided:,} undecided" if undecided else ""
    page.say(f"{passed} of {counted(len(result.scenarios), 'scenario')} passed{rest}.", style)


def _show_scenario(page: Page, model: Model, scenario: ScenarioCheck) -> None:
    if scenario.passed:
        page.say(f"passed  {scenario.name}", indent=2, hang=8)
    elif scenario.status == INCONSISTENT:
        page.say(f"FAILED  {scenario.name}: it is inconsistent.", BAD, 2, hang=8)
        show_conflict(page, scenario.conflict, indent=4)
    elif scenario.status == CONSISTENT:
        page.say(f"FAILED  {scenario.name}", BAD, 2, hang=8)
        for failure in scenario.failures:
            show_failure(page, model, failure)
    else:
        page.say(f"undecided  {scenario.name}", UNSURE, 2, hang=8)


def show_failure(page: Page, model: Model, failure: Failure) -> None:
    source = failure.source
    if failure.state is None:
        cause = "these rule it out:" if failure.reason else "it can never hold."
        page.say(f'{source.place}: "{source.text}" should be possible, but {cause}', indent=4)
        page.sources(failure.reason, indent=6)
        return
    page.say(f'{source.place}: "{source.text}" was expected, but this state breaks it:', indent=4)
    show_counterexample(page, model, failure.state, failure._names, indent=6)


def show_counterexample(
    page: Page, model: Model, state: Mapping[str, Interval], named: Iterable[str], indent: int = 2
) -> None:
    """The components that the broken condition names come first."""
    names = list(dict.fromkeys([*named, *state]))
    shown = names[: 3 * _SMALL_MODEL]
    page.table(STATE_HEADER, state_rows(model, state, shown), indent)
    if len(names) > len(shown):
        page.say(f"and {len(names) - len(shown):,} more components, which --json lists", FAINT, indent)
