"""Hooks that the report package fills in, so that models and results show themselves without importing it."""

from functools import singledispatch
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@singledispatch
def as_html(shown: object) -> str:
    raise NotImplementedError(type(shown))


@singledispatch
def as_figure(shown: object) -> "Figure":
    raise NotImplementedError(type(shown))


class Displayed:
    """Shows as a table in a notebook."""

    def _repr_html_(self) -> str:
        return as_html(self)
