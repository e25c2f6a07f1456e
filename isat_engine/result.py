"""What a solver returns."""

from dataclasses import dataclass, field
from typing import Any, Literal

from isat_engine.formula import Floats

Status = Literal["sat", "unsat", "unknown"]


@dataclass(frozen=True, eq=False)
class Result:
    """`values` is set when `status` is "sat"; `solved_by` unless it is "unknown"."""

    status: Status
    values: Floats | None = None
    solved_by: str | None = None
    stats: dict[str, Any] = field(default_factory=dict)

    def to_dict(self) -> dict[str, Any]:
        values = None if self.values is None else self.values.tolist()
        return {"status": self.status, "values": values, "solved_by": self.solved_by, "stats": self.stats}
