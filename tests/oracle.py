"""Random small models, and their answers by brute force.

Nothing here imports the product: models are built as trees, written out as text for it, and evaluated
from the design's definitions on a grid that has a point in every cell.
"""

import operator
import random
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from itertools import product

STEPS = 10  # every bound is a tenth of its range
MARKS = [0, 3, 5, 7, 10]
RELATIONS = {
    "<": operator.lt, "below": operator.lt, "<=": operator.le, "≤": operator.le, "at most": operator.le,
    ">": operator.gt, "above": operator.gt, ">=": operator.ge, "≥": operator.ge, "at least": operator.ge,
    "=": operator.eq, "==": operator.eq, "!=": operator.ne,
}  # fmt: skip
COUNTS = {"at least": operator.ge, "at most": operator.le, "exactly": operator.eq}
NAMES = ["A", "NF-kB", "4EBP1", "Ca2+", "TGFβ"]


def number(value):
    return f"{float(value):g}"


@dataclass(frozen=True)
class Part:
    name: str
    low: int
    high: int
    whole: bool

    def at(self, tenths):
        return self.low + Fraction(tenths) * (self.high - self.low) / STEPS

    @cached_property
    def marks(self):
        return (
            [Fraction(j) for j in range(self.high + 1)] if self.whole else [self.at(mark) for mark in MARKS]
        )

    @cached_property
    def points(self):
        between = (
            [] if self.whole else [(a + b) / 2 for a, b in zip(self.marks, self.marks[1:], strict=False)]
        )
        return sorted(self.marks + between)

    def levels(self):
        found = {"off": lambda x: x == self.low, "on": lambda x: x > self.low}
        if self.whole:
            found |= {"low": lambda x: x == 0, "high": lambda x: x == self.high}
            return found | ({"medium": lambda x: 0 < x < self.high} if self.high > 1 else {})
        third, seventh = self.at(3), self.at(7)
        return found | {
            "low": lambda x: x < third,
            "medium": lambda x: third <= x < seventh,
            "high": lambda x: x >= seventh,
        }


@dataclass(frozen=True)
class Cond:
    text: str
    holds: object  # assignment -> bool
    tests: tuple = ()  # (name, value -> bool)
    parts: tuple = ()  # between its top-level ands

    @property
    def pieces(self):
        return self.parts or (self,)

    @property
    def alone(self):
        names = {name for name, _ in self.tests}
        return names.pop() if len(names) == 1 else None


def on_part(part, text, accepts):
    return Cond(f"{part.name} {text}", lambda x: accepts(x[part.name]), ((part.name, accepts),))


def random_value(rng, part):
    """Text that names one non-empty stretch, and its test."""
    if rng.random() < 0.5:
        return rng.choice(list(part.levels().items()))
    a, b = sorted(rng.choices(part.marks, k=2))
    if a == b:
        return number(a), lambda x: x == a
    left, right = rng.choice(["[]", "[)", "(]"])
    lower, upper = RELATIONS[">=" if left == "[" else ">"], RELATIONS["<=" if right == "]" else "<"]
    return f"{left}{number(a)}, {number(b)}{right}", lambda x: lower(x, a) and upper(x, b)


def random_test(rng, part):
    kind = rng.random()
    if kind < 0.25:
        relation, bound = rng.choice(list(RELATIONS)), rng.choice(part.marks)
        return on_part(part, f"{relation} {number(bound)}", lambda x: RELATIONS[relation](x, bound))
    if kind < 0.35:
        level, inside = rng.choice(list(part.levels().items()))
        members = [x for x in part.points if inside(x)]
        relation = rng.choice(["<", "<=", ">", ">="])
        edge = members[0] if relation in ("<", ">=") else members[-1]
        accepted = {x for x in part.points if RELATIONS[relation](x, edge)}
        return on_part(part, f"{relation} {level}", lambda x: nearest_point(part, x) in accepted)
    text, accepts = random_value(rng, part)
    joint = "in " if text[0] in "[(" else "= " if text[0] in "-0123456789" else rng.choice(["", "is ", "in "])
    if joint in ("", "in ") and rng.random() < 0.25:
        return on_part(part, f"not {joint}{text}", lambda x: not accepts(x))
    return on_part(part, joint + text, accepts)


def nearest_point(part, value):
    """The grid point in the same place among the marks."""
    if value in part.marks:
        return value
    return (max(m for m in part.marks if m < value) + min(m for m in part.marks if m > value)) / 2


def random_condition(rng, parts, depth):
    kind = rng.random()
    if depth == 0 or kind < 0.35:
        return random_test(rng, rng.choice(parts))
    if kind < 0.37:
        value = rng.random() < 0.5
        return Cond(str(value).lower(), lambda x: value)
    inner = [random_condition(rng, parts, depth - 1) for _ in range(1 if kind < 0.45 else rng.randint(2, 3))]
    tests = tuple(test for each in inner for test in each.tests)
    if kind < 0.45:
        return Cond(f"not ({inner[0].text})", lambda x: not inner[0].holds(x), tests)
    if kind < 0.7:
        pieces = tuple(piece for each in inner for piece in each.pieces)
        return Cond(
            " and ".join(each.text for each in inner), lambda x: all(c.holds(x) for c in inner), tests, pieces
        )
    if kind < 0.9:
        return Cond(
            f"({' or '.join(each.text for each in inner)})", lambda x: any(c.holds(x) for c in inner), tests
        )
    word, count = rng.choice(list(COUNTS)), rng.randint(0, len(inner))
    text = f"{word} {count} of ({', '.join(each.text for each in inner)})"
    return Cond(text, lambda x: COUNTS[word](sum(c.holds(x) for c in inner), count), tests)


@dataclass(frozen=True)
class Statement:
    form: str
    branches: tuple  # (when or None, then)

    @property
    def text(self):
        when, then = self.branches[0]
        if self.form != "if":
            return f"{then.text} iff {when.text}" if self.form == "iff" else f"require {then.text}"
        return " else ".join(f"if {p.text} then {q.text}" if p else q.text for p, q in self.branches)

    @property
    def tests(self):
        return [test for branch in self.branches for part in branch if part for test in part.tests]

    def holds(self, x, suspended=()):
        if self.form == "iff":
            when, then = self.branches[0]
            return then.alone in suspended or when.holds(x) == then.holds(x)
        for when, then in self.branches:
            if when is None or when.holds(x):
                return all(
                    piece.holds(x) or (self.form == "if" and piece.alone in suspended)
                    for piece in then.pieces
                )
        return True


def random_statement(rng, parts):
    def condition(depth=2):
        return random_condition(rng, parts, depth)

    kind = rng.random()
    if kind < 0.2:
        return Statement("require", ((None, condition()),))
    if kind < 0.45:
        return Statement("iff", ((condition(), condition(rng.choice([0, 0, 1]))),))
    branches = [(condition(), condition(1)) for _ in range(rng.choice([1, 1, 1, 2, 3]))]
    return Statement("if", (*branches, *([(None, condition(1))] if rng.random() < 0.4 else [])))


@dataclass
class Case:
    parts: list
    rules: dict  # label -> Statement
    clamps: dict = field(default_factory=dict)  # name -> (value text, Cond)
    givens: list = field(default_factory=list)

    @property
    def options(self):
        return {
            "clamp": {name: text for name, (text, _) in self.clamps.items()},
            "given": [g.text for g in self.givens],
        }

    def write(self, folder):
        kinds = {
            p.name: f"{{max: {p.high}}}" if p.whole else f"{{range: [{p.low}, {p.high}]}}" for p in self.parts
        }
        lines = ["components:", *(f"  {name}: {kind}" for name, kind in kinds.items()), "rules: |"]
        lines += [f"  {label}: {rule.text}" for label, rule in self.rules.items()]
        path = folder / "model.yaml"
        path.write_text("\n".join(lines) + "\n", encoding="utf-8")
        return path

    def members(self):
        """Everything that a conflict may hold, as tests on an assignment."""
        found = {
            ("rule", label): lambda x, r=rule: r.holds(x, self.clamps) for label, rule in self.rules.items()
        }
        found |= {("clamp", name): condition.holds for name, (_, condition) in self.clamps.items()}
        return found | {("given", given.text): given.holds for given in self.givens}

    def grid(self):
        names = [part.name for part in self.parts]
        return [dict(zip(names, values, strict=True)) for values in product(*(p.points for p in self.parts))]

    def solutions(self, keys=None):
        members = self.members()
        tests = [members[key] for key in (members if keys is None else keys)]
        return [x for x in self.grid() if all(test(x) for test in tests)]

    def accepts(self, assignment):
        x = exact(assignment)
        in_range = all(
            p.low <= x[p.name] <= p.high and (x[p.name] % 1 == 0 or not p.whole) for p in self.parts
        )
        return in_range and all(test(x) for test in self.members().values())

    def cell_numbers(self, part):
        """For each grid point of a component, its cell."""
        tests = [test for rule in self.rules.values() for test in rule.tests]
        tests += [test for c in (*self.givens, *(c for _, c in self.clamps.values())) for test in c.tests]
        numbers, last, cell = {}, None, -1
        for point in part.points:
            signature = (
                point if part.whole else [accepts(point) for name, accepts in tests if name == part.name]
            )
            cell += signature != last
            numbers[point], last = cell, signature
        return numbers

    def is_minimal_conflict(self, sources, backdrop=lambda x: True):
        keys = [key_of(source) for source in sources]

        def can_hold(some):
            return any(map(backdrop, self.solutions(some)))

        return not can_hold(keys) and all(can_hold(keys[:i] + keys[i + 1 :]) for i in range(len(keys)))


def key_of(source):
    kind, text = source["kind"], source["text"]
    return kind, source["label"] if kind == "rule" else text.split()[0] if kind == "clamp" else text


def exact(assignment):
    return {name: Fraction(repr(value)) for name, value in assignment.items()}


def inside(value, interval):
    low, high = Fraction(repr(interval["low"])), Fraction(repr(interval["high"]))
    above = value >= low if interval["closed"] in ("left", "both") else value > low
    return above and (value <= high if interval["closed"] in ("right", "both") else value < high)


def random_case(seed, size=3, most_rules=4, setting=True, whole=0.45):
    rng = random.Random(seed)
    parts = [
        Part(name, 0, rng.choice([1, 1, 2, 3]), True)
        if rng.random() < whole
        else Part(name, *rng.choice([(0, 1), (0, 1), (0, 400), (-2, 3)]), False)
        for name in NAMES[:size]
    ]
    case = Case(parts, {f"r{i}": random_statement(rng, parts) for i in range(rng.randint(1, most_rules))})
    if setting:
        for part in rng.sample(parts, rng.choice([0, 0, 1, 2])):
            text, accepts = random_value(rng, part)
            case.clamps[part.name] = (text, on_part(part, text, accepts))
        case.givens = [random_condition(rng, parts, 1) for _ in range(rng.choice([0, 0, 1]))]
    return rng, case
