"""`.bnet` files, with BoolNet's and AEON's extensions."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from itertools import islice

from biomodel.formats.imported import comments_in, network
from biomodel.language.reader import too_deep
from biomodel.model import limits
from biomodel.model.component import discrete
from biomodel.model.condition import (
    AND,
    AT_LEAST,
    AT_MOST,
    EXACTLY,
    OR,
    Node,
    Test,
    Tree,
    constant,
    exclusive_or,
    flatten,
    negated,
)
from biomodel.model.errors import Faults, shorten
from biomodel.model.interval import Interval
from biomodel.model.model import Model
from biomodel.model.rule import IFF, Branch, Rule
from biomodel.model.text import Document

ON = Interval.between(1, 1)

_HEADER = re.compile(
    r"targets?\s*,\s*(?:factors?|functions?)\s*(?:,\s*(probabilit\w+)?\s*)?,*", re.IGNORECASE
)
_NAME = re.compile(r"\w[\w.]*")
_TOKEN = re.compile(r"\w[\w.]*|<=>|=>|&&?|\|\|?|\S")
_CONSTANTS = {"0": False, "1": True, "false": False, "true": True}
_BINDING = {"^": 5, "&": 4, "&&": 4, "|": 3, "||": 3, "=>": 2, "<=>": 1}  # AEON's order
_NEGATION = 6
_COUNTS = {"sumgt": (AT_LEAST, 1), "sumlt": (AT_MOST, -1), "sumis": (EXACTLY, 0)}
FUNCTIONS = {"all", "any", "maj", *_COUNTS}
_TEMPORAL = "this is a temporal network (BoolNet's time delays), which cannot be read"
_PROBABILISTIC = "this is a probabilistic network (functions with probabilities), which cannot be read"


def read_bnet(document: Document, tick: Callable[[], None]) -> Model:
    faults = Faults()
    tests: dict[str, Test] = {}
    rules: dict[str, Rule] = {}
    for number, line in enumerate(re.finditer(r"(?m)^[^\S\n]*([^#\s][^#\n]*)", document.text)):
        tick()
        code, start = line[1].rstrip(), line.start(1)
        if number == 0 and _HEADER.fullmatch(code):
            continue
        with faults.collecting():
            written, comma, function = code.partition(",")
            target = written.strip()
            if not comma or not _NAME.fullmatch(target) or target.lower() in _CONSTANTS:
                raise document.error(
                    start, "expected a name, a comma and a function", "For example: A, B & !C"
                )
            tests.setdefault(target, Test(target, ON))
            tree = _Function(document, start + len(written) + 1, function, tests).parse()
            if target in rules:
                lines = f"lines {rules[target].source.line} and {document.line_of(start)}"
                raise document.error(
                    start, f"{target} has two functions, on {lines}", 'Join them with "|" or "&".'
                )
            branch = Branch(flatten(tree), (tests[target],))
            rules[target] = Rule(document.source(start, "rule", code), IFF, (branch,), imported=True)
    faults.raise_any()
    if not rules:
        raise document.error(0, "there are no functions here", "A line reads: A, B & !C")
    model = network(
        {name: discrete(name) for name in {**rules, **tests}}, rules.values(), comments_in(document)
    )
    return replace(model, origin=replace(model.origin, bnet_text=document.text))


@dataclass
class _Group:
    """An open parenthesis."""

    token: int
    function: str | None
    floor: int  # the operators below this height belong to the groups outside
    arguments: list[Tree] = field(default_factory=list)
    count: int | None = None


class _Function:
    """An operator-precedence parser with explicit stacks, since functions nest ten thousand deep."""

    def __init__(self, document: Document, start: int, text: str, tests: dict[str, Test]) -> None:
        self.document, self.start, self.tests = document, start, tests
        self.text = text.rstrip(", \t")
        self.tokens: list[str] = _TOKEN.findall(self.text)
        self.operands: list[Tree] = []
        self.operators: list[int] = []  # as their binding
        self.groups: list[_Group] = []

    def parse(self) -> Tree:
        if too_deep(self.text):
            raise self._error(0, f"parentheses nest more than {limits.NESTING:,} deep")
        position = 0
        while True:
            position = self._operand(position)
            while position < len(self.tokens) and self.tokens[position] == ")":
                self._close(position)
                position += 1
            if position == len(self.tokens):
                break
            self._operator(position)
            position += 1
        if self.groups:
            raise self._error(self.groups[-1].token, "this parenthesis is never closed")
        self._reduce(0)
        return self.operands[0]

    def _operand(self, position: int) -> int:
        tokens = self.tokens
        while position < len(tokens):
            token = tokens[position]
            position += 1
            if token == "(":
                self.groups.append(_Group(position - 1, None, len(self.operators)))
            elif token == "!":
                self.operators.append(_NEGATION)
            elif position < len(tokens) and tokens[position] in "([" and _NAME.fullmatch(token):
                self._call(position - 1)
                position += 1
            else:
                self.operands.append(self.tests.get(token) or self._new_operand(position - 1))
                return position
        raise self._error(position, "the function ends where a name should come")

    def _new_operand(self, position: int) -> Tree:
        token = self.tokens[position]
        group = self.groups[-1] if self.groups else None
        last_argument = self.tokens[position - 1] == "," and self.tokens[position + 1 : position + 2] == [")"]
        if group and group.function in _COUNTS and last_argument and re.fullmatch("[0-9]{1,9}", token):
            group.count = int(token)
            return constant(True)
        if token.lower() in _CONSTANTS:
            return constant(_CONSTANTS[token.lower()])
        if not _NAME.fullmatch(token) or re.fullmatch("[0-9.]+", token):
            raise self._error(position, f'expected a name, 0 or 1, not "{shorten(token, 40)}"')
        return self.tests.setdefault(token, Test(token, ON))

    def _call(self, position: int) -> None:
        name = self.tokens[position].lower()
        if self.tokens[position + 1] == "[" or name in ("timeis", "timelt", "timegt"):
            raise self._error(position, _TEMPORAL)
        if name not in FUNCTIONS:
            known = f"Known functions: {', '.join(sorted(FUNCTIONS))}. The operators are !, & and |."
            raise self._error(position, f'unknown function "{self.tokens[position]}"', known)
        self.groups.append(_Group(position + 1, name, len(self.operators)))

    def _operator(self, position: int) -> None:
        token = self.tokens[position]
        if binding := _BINDING.get(token):
            self._reduce(binding + (token == "=>"))  # implication groups to the right
            self.operators.append(binding)
        elif token == "," and self.groups and self.groups[-1].function:
            self._reduce(0)
            self.groups[-1].arguments.append(self.operands.pop())
        elif (
            token == "," and not self.groups and re.fullmatch("[0-9.]+", "".join(self.tokens[position + 1 :]))
        ):
            raise self._error(position, _PROBABILISTIC)
        else:
            raise self._error(position, f'expected "&", "|" or ")", not "{shorten(token, 40)}"')

    def _reduce(self, binding: int) -> None:
        """Apply the waiting operators that bind at least this tightly."""
        operators, operands = self.operators, self.operands
        floor = self.groups[-1].floor if self.groups else 0
        while len(operators) > floor and operators[-1] >= binding:
            operator, right = operators.pop(), operands.pop()
            if operator == _NEGATION:
                operands.append(negated(right))
            elif operator in (_BINDING["&"], _BINDING["|"]):
                operands[-1] = Node(AND if operator == _BINDING["&"] else OR, (operands[-1], right))
            elif operator == _BINDING["=>"]:
                operands[-1] = Node(OR, (negated(operands[-1]), right))
            else:
                differ = exclusive_or(operands[-1], right)
                operands[-1] = differ if operator == _BINDING["^"] else negated(differ)

    def _close(self, position: int) -> None:
        if not self.groups:
            raise self._error(position, "this parenthesis was never opened")
        self._reduce(0)
        group = self.groups.pop()
        if group.function in _COUNTS:
            if group.count is None:
                raise self._error(position, f"the last argument of {group.function} must be a whole number")
            kind, shift = _COUNTS[group.function]
            threshold = group.count + shift
            self.operands[-1] = Node(kind, group.arguments, threshold) if threshold >= 0 else constant(False)
        elif group.function == "maj":
            arguments = [*group.arguments, self.operands[-1]]
            self.operands[-1] = Node(AT_LEAST, arguments, len(arguments) // 2 + 1)
        elif group.function:
            self.operands[-1] = Node(
                AND if group.function == "all" else OR, [*group.arguments, self.operands[-1]]
            )

    def _error(self, position: int, message: str, mend: str = "") -> Exception:
        token = next(islice(_TOKEN.finditer(self.text), position, None), None)
        return self.document.error(self.start + (token.start() if token else len(self.text)), message, mend)
