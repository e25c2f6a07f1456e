"""A model's rules as text, with edits: as they were typed, or printed if they were imported."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from biomodel.formats.losses import COMMENT
from biomodel.formats.rereading import unfaithful
from biomodel.language.editing import Splice, spliced, text_changes
from biomodel.language.printer import Printer, name_text
from biomodel.language.scope import Scope
from biomodel.language.statements import statement_spans
from biomodel.model.edit import DROP, Changes, Edits, edited_rules
from biomodel.model.model import Model, Part
from biomodel.model.rule import Rule

_WIDTH = 100


class Statement(NamedTuple):
    rule: Rule
    start: int
    end: int


def edited_rule_text(model: Model, rule: Rule, changes: Changes) -> str:
    """One rule on one line. With no changes, it is the rule as it stands."""
    if rule.imported:
        return Printer(model.components).rule(next(edited_rules([rule], {rule: changes})))
    text = rule.source.text
    return spliced(text, text_changes(text, changes, Scope(model.components.values())))


def commented_out(text: str, start: int, end: int) -> Iterator[Splice]:
    """Turns the lines from `start` to `end` into comments."""
    first = text.rfind("\n", 0, start) + 1
    for number, line in enumerate(re.finditer(r"\S.*", text[first:end])):
        yield Splice(first + line.start(), first + line.start(), "# " if number else "# dropped: ")


class RuleText:
    """With `own_names`, aliases give way to the names that they stand for."""

    def __init__(self, model: Model, edits: Edits, own_names: bool = False) -> None:
        self._model, self._edits = model, edits
        self._own_names = own_names and any(each.aliases for each in model.components.values())
        self._scope, self._printer = Scope(model.components.values()), Printer(model.components)
        self.kept = list(edited_rules(model.rules, edits))

    def all_parts(self, section: tuple[int, int] = (0, 0)) -> str:
        """Every part in turn, with the comments around their entries in the model file's `section`."""
        origin = self._model.origin
        around = origin.model_file.text if origin.model_file else ""
        lines: list[str] = []
        done, last = section
        for part in origin.parts:
            start, end = part.span
            is_block = around.startswith(("|", ">"), start)  # then a comment may follow the sign
            _add_comments(lines, around, done, around.find("\n", start) if is_block else start)
            lines.append(self._part(part).rstrip())
            done = max(done, end)
        _add_comments(lines, around, done, last)
        return "\n".join(lines)

    def in_place(self) -> Iterator[Splice]:
        """The edits, at their places in the model file."""
        for part in self._model.origin.parts:
            if passage := part.passage:
                for statement in _statements(part):
                    if self._edits.get(statement.rule, {}) is DROP:
                        first, last = passage.locate(statement.start), passage.locate(statement.end - 1)
                        yield from commented_out(passage.document.text, first, last + 1)
                    for start, end, text in self._changes(statement, passage.text):
                        yield Splice(passage.locate(start), passage.locate(end - 1) + 1, text)

    def check(self, again: Model, target: str) -> None:
        """Raises InputError unless a model has the same components and starts with the kept rules."""
        printer, components = self._printer, self._model.components
        if any(
            (each.range, each.whole, each.levels)
            != (components[name].range, components[name].whole, components[name].levels)
            for name, each in again.components.items()
        ) or any(
            printer.rule(old) != printer.rule(new) for old, new in zip(self.kept, again.rules, strict=False)
        ):
            raise unfaithful(target)

    def _part(self, part: Part) -> str:
        if part.passage is None:
            return "\n".join(map(self._printed, part.rules))
        text = part.passage.text
        splices: list[Splice] = []
        for statement in _statements(part):
            rule, start, end = statement
            if self._edits.get(rule, {}) is DROP:
                splices += commented_out(text, start, end)
            if rule.source.label and not _has_label(text[start:end]):  # it was a key in the model file
                splices.append(Splice(start, start, f"{name_text(rule.source.label)}: "))
            splices += self._changes(statement, text)
        return spliced(text, splices)

    def _changes(self, statement: Statement, text: str) -> Iterator[Splice]:
        rule, start, end = statement
        changes = self._edits.get(rule, {})
        if changes is not DROP and (changes or self._own_names):
            for splice in text_changes(text[start:end], changes, self._scope, self._own_names):
                yield Splice(start + splice.start, start + splice.end, splice.text)

    def _printed(self, rule: Rule) -> str:
        edited = next(edited_rules([rule], self._edits), None)
        text = self._printer.rule(edited or rule, _WIDTH)
        return text if edited else spliced(text, commented_out(text, 0, len(text)))


def _add_comments(lines: list[str], around: str, start: int, end: int) -> None:
    """A comment that ended an entry's line still does."""
    for comment in COMMENT.finditer(around, start, end):
        if lines and "\n" not in around[start - 1 : comment.start()]:
            lines[-1] += f"  {comment[0]}"
        else:
            lines.append(comment[0])


def _statements(part: Part) -> Iterator[Statement]:
    spans = statement_spans(part.passage.text) if part.passage else ()
    return (Statement(rule, *span) for rule, span in zip(part.rules, spans, strict=False))


def _has_label(statement: str) -> bool:
    return ":" in re.sub(r'"[^"\n]*"|#.*', "", statement)
