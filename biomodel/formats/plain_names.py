"""Names that other tools accept: ASCII letters, digits and underscores."""

import re
import unicodedata
from collections.abc import Iterable, Mapping

IDENTIFIER = re.compile(r"[A-Za-z_][A-Za-z0-9_]*")


class PlainNames:
    """Gives out each name once."""

    def __init__(self, reserved: Iterable[str] = ()) -> None:
        self._reserved = frozenset(reserved)  # in lower case, and refused in any case
        self._taken: dict[str, int] = {}  # with the last number that told a namesake apart

    def assign(self, wishes: Mapping[str, str]) -> dict[str, str]:
        """Wishes that are plain already are granted first."""
        order = sorted(wishes, key=lambda key: not self._is_free(wishes[key]))
        granted = {key: self.new(wishes[key]) for key in order}
        return {key: granted[key] for key in wishes}

    def new(self, wish: str) -> str:
        name = stem = wish if IDENTIFIER.fullmatch(wish) else _ascii(wish)
        while not self._is_free(name):
            self._taken[stem] = self._taken.get(stem, 0) + 1
            name = f"{stem}_{self._taken[stem]}"
        self._taken[name] = 1
        return name

    def _is_free(self, name: str) -> bool:
        return (
            bool(IDENTIFIER.fullmatch(name))
            and name not in self._taken
            and name.lower() not in self._reserved
        )


def _ascii(name: str) -> str:
    """TGFβ becomes TGFbeta, Ca2+ becomes Ca2_plus and 4EBP1 becomes x4EBP1."""
    letters = []
    for letter in unicodedata.normalize("NFKD", name).replace("+", "_plus_"):
        described = unicodedata.name(letter, "")
        if described.startswith("GREEK") and " LETTER " in described:
            letters.append(described.split()[-1].lower().replace("lamda", "lambda"))
        elif not unicodedata.combining(letter):
            letters.append(letter)
    plain = re.sub(r"[^A-Za-z0-9]+", "_", "".join(letters)).strip("_")
    return plain if plain[:1].isalpha() else f"x{plain}"
