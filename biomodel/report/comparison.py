"""`compare` and `repair` in the terminal."""

from biomodel.analysis.compare import Comparison
from biomodel.analysis.fit import Fit
from biomodel.analysis.ranges import spans_text
from biomodel.analysis.repair.repair import Repair, Repairs
from biomodel.analysis.result import CONSISTENT, INCONSISTENT, UNDECIDED
from biomodel.model.interval import Interval
from biomodel.report.consistency import OUT_OF_TIME, show_conflict
from biomodel.report.page import BAD, FAINT, GOOD, STRONG, UNSURE, Page, counted, source_text

_IN_DETAIL = 30  # conditions
_IN_SUMMARY = 10  # rules, and readouts


def measured_text(interval: Interval) -> str:
    return (
        f"{float(interval.low):.4g}"
        if interval.low == interval.high and len(str(interval)) > 7
        else str(interval)
    )


def fit_text(fit: Fit) -> str:
    if fit.status == UNDECIDED:
        return "undecided"
    if fit.misfit is None:
        return "no state under these clamps"
    return "fits" if fit.status == CONSISTENT else "does not fit"


def fit_tally(result: Comparison) -> str:
    fitting = sum(fit.status == CONSISTENT for fit in result.conditions)
    undecided = sum(fit.status == UNDECIDED for fit in result.conditions)
    rest = f", and {undecided:,} undecided" if undecided else ""
    return f"{fitting:,} of {counted(len(result.conditions), 'condition')} fit{rest}"


def worst_fits(result: Comparison, most: int) -> list[Fit]:
    """All the conditions in their own order, unless they are too many."""
    if len(result.conditions) <= most:
        return result.conditions
    return sorted(result.conditions, key=lambda fit: (fit.status == CONSISTENT, -(fit.misfit or 0)))[:most]


def testable_text(result: Comparison) -> str:
    readouts = [each for fit in result.conditions if fit.misfit is not None for each in fit.measurements]
    if not readouts:
        return "No measurement was held against a prediction."
    testable = sum(readout.testable for readout in readouts)
    text = f"The model could have contradicted {testable:,} of {counted(len(readouts), 'measurement')}."
    return text if testable == len(readouts) else f"{text} The others would fit whatever their value."


def show_comparison(page: Page, result: Comparison) -> None:
    many = len(result.conditions) > _IN_DETAIL
    if many:
        rows = (
            [
                fit.name,
                fit_text(fit),
                "" if fit.misfit is None else f"{fit.misfit:.3g}",
                ", ".join(fit.outliers),
            ]
            for fit in result.conditions
        )
        page.table(("Condition", "Result", "Misfit", "Outliers"), rows, indent=0)
        page.say("For each measurement beside its prediction, use -o or --json.", FAINT)
    for fit in () if many else result.conditions:
        _show_fit(page, result, fit)
    if rules := result._rules_in_conflicts()[:_IN_SUMMARY]:
        page.gap()
        page.say("Rules in most conflicts", STRONG)
        page.table(None, ([f"{count:,}", source.place, source_text(source)] for source, count in rules))
    if readouts := result._readouts_in_conflicts()[:_IN_SUMMARY]:
        page.gap()
        page.say("Readouts in most conflicts", STRONG)
        page.table(
            ("Readout", "Conflicts", "Outlier"), ([name, f"{c:,}", f"{o:,}"] for name, c, o in readouts)
        )
    page.gap()
    show_fit_tally(page, result)


def show_fit_tally(page: Page, result: Comparison) -> None:
    page.say(f"{fit_tally(result)}.", GOOD if result._verdict() else BAD)
    page.say(testable_text(result))
    if not result.conditions or any(fit.status == UNDECIDED for fit in result.conditions):
        page.say(OUT_OF_TIME, UNSURE)


def show_repairs(page: Page, result: Repairs) -> None:
    name = result._model.name
    if result.status == CONSISTENT:
        page.say(
            f"{name} is consistent {'with the data' if result._with_data else 'here'}: nothing to repair.",
            GOOD,
        )
    elif result.repairs:
        _show_ways(page, result)
    elif not result.complete:
        page.say(OUT_OF_TIME if result._timed_out else "There is a repair, but --limit hides it.", UNSURE)
    elif result._widen and any(source.kind == "rule" for source in result.conflict):
        page.say("No widening helps: only the intervals after then, else and require can be widened.", BAD)
        page.say("Leave out --widen to see which rules to drop.")
    else:
        page.say("No change to the rules helps, since the clash lies outside them.", BAD)
    if result.status == INCONSISTENT and result.conflict:
        page.gap()
        show_conflict(page, result.conflict)
    if result.file:
        page.gap()
        page.say(f"Wrote {result.file}{', with repair 1' if len(result.repairs) > 1 else ''}.")


def _show_fit(page: Page, result: Comparison, fit: Fit) -> None:
    page.gap()
    misfit = "" if fit.misfit is None else f" (misfit {fit.misfit:.3g} of the range)"
    page.say(f"{fit.name}: {fit_text(fit)}{misfit}", GOOD if fit.status == CONSISTENT else BAD)
    if fit.misfit is not None and fit.measurements:
        rows = [
            [
                each.name,
                f"{measured_text(each.measured)} {result._model.components[each.name].unit}".strip(),
                spans_text(each.predicted),
                "outlier" if each.outlier else "" if each.testable else "any value fits",
            ]
            for each in fit.measurements
        ]
        page.table(("Readout", "Measured", "Predicted", ""), rows)
    if fit.conflict:
        show_conflict(page, fit.conflict, indent=2)


def _show_ways(page: Page, result: Repairs) -> None:
    ways, first = len(result.repairs), result.repairs[0]
    change = "the least widening" if result._widen else f"dropping {counted(len(first.drop), 'rule')}"
    page.say(f"{counted(ways, 'way')} to make {result._model.name} consistent by {change}:", GOOD)
    for number, repair in enumerate(result.repairs, 1):
        page.gap()
        page.say(f"Repair {number}", STRONG)
        _show_repair(page, repair)
    if not result.complete:
        page.gap()
        page.say(
            "The list is cut off by the time limit."
            if result._timed_out
            else "The list is cut off. For more, raise --limit.",
            UNSURE,
        )


def _show_repair(page: Page, repair: Repair) -> None:
    page.sources(repair.drop)
    for each in repair.widen:
        how_far = f"{each.amount:.3g} of the range" if each.amount else "including an end"
        page.say(f"{each.source.place}, by {how_far}", indent=2)
        page.table(None, [["before", each.source.text], ["after", each.after]], indent=4)
