"""The components that names may refer to."""

from collections.abc import Iterable

from biomodel.model.component import Component, Levels, continuous
from biomodel.model.errors import suggest


class Scope:
    """While it is open, a new name becomes a continuous component with the levels `fractions`."""

    def __init__(
        self, components: Iterable[Component] = (), is_open: bool = False, fractions: Levels | None = None
    ) -> None:
        self.components: dict[str, Component] = {}
        self.is_open = is_open
        self.fractions = fractions
        self._aliases: dict[str, str] = {}
        self._mends: dict[str, str] = {}
        for component in components:
            self.declare(component)

    def declare(self, component: Component) -> None:
        self.components[component.name] = component
        self._aliases.update(dict.fromkeys(component.aliases, component.name))

    def find(self, name: str) -> Component | None:
        found = self.components.get(name) or self.components.get(self._aliases.get(name, name))
        if found is None and self.is_open:
            found = self.components[name] = continuous(name, fractions=self.fractions)
        return found

    def unknown(self, name: str) -> tuple[str, str]:
        """The message and the mend for a name that `find` does not know."""
        if name not in self._mends:
            self._mends[name] = suggest(name, self.components, "components")
        return f'unknown component "{name}"', self._mends[name]
