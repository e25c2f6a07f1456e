"""`generate`: a random formula together with how it was made."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from isat_engine.formula import Floats, Formula
from isat_engine.lab.generators import Ensemble, ensemble
from isat_engine.support.paths import PathName
from isat_engine.text.writing import isat_path, isat_text, save


@dataclass(frozen=True, eq=False)
class Generated:
    formula: Formula
    assignment: Floats | None  # the planted one
    ensemble: Ensemble
    seed: int
    output: Path | None

    @property
    def command(self) -> str:
        """The command that makes this formula again."""
        settings = self.ensemble._asdict() | {"seed": self.seed}
        options = (
            f"--{name}" if value is True else f"--{name} {value}"
            for name, value in settings.items()
            if value is not None and value is not False
        )
        return f"isat generate {' '.join(options)}"

    def to_dict(self) -> dict[str, Any]:
        return self.ensemble._asdict() | {
            "seed": self.seed,
            "clauses": self.formula.m,
            "assignment": None if self.assignment is None else self.assignment.tolist(),
            "output": None if self.output is None else str(self.output),
            "text": None if self.output else "".join(isat_text(self.formula, [self.command])),
        }


def generate(
    n: int,
    ratio: float,
    k: int = 3,
    seed: int = 0,
    *,
    regular: bool = False,
    levels: int | None = None,
    planted: bool = False,
    output: PathName | None = None,
) -> Generated:
    """The formula of `random_formula` and its planted assignment; saved to `output` if that is given."""
    path = None if output is None else isat_path("output", output)
    source = ensemble(n, ratio, k, regular, levels, planted)
    result = Generated(*source.draw(seed), source, int(seed), path)
    if path:
        save(result.formula, path, [result.command])
    return result
