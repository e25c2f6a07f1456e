"""HTML in which users' text stays text: whatever is not `Markup` gets escaped."""

from collections.abc import Iterable, Sequence
from html import escape

from biomodel.model.errors import printable
from biomodel.report.page import BAD, FAINT, GOOD, STRONG, UNSURE, Page

_CLASSES = {GOOD: "good", BAD: "bad", UNSURE: "unsure", STRONG: "strong", FAINT: "faint"}


class Markup(str):
    """Text that is HTML already."""


def joined(parts: Iterable[str]) -> Markup:
    return Markup("".join(part if isinstance(part, Markup) else escape(printable(part)) for part in parts))


def tag(name: str, /, *children: str, **attributes: object) -> Markup:
    """`class_` gives `class` and `data_x` gives `data-x`. An attribute that is None or False is left out."""
    written = "".join(
        f' {key.rstrip("_").replace("_", "-")}="{"" if value is True else escape(printable(str(value)))}"'
        for key, value in attributes.items()
        if value is not None and value is not False
    )
    closing = "" if name in ("input", "link", "meta") else f"</{name}>"
    return Markup(f"<{name}{written}>{joined(children)}{closing}")


def cells(*contents: str, **attributes: object) -> Markup:
    return joined(tag("td", content, **attributes) for content in contents)


def table(header: Sequence[str] | None, rows: Iterable[Markup], **attributes: object) -> Markup:
    head = tag("thead", tag("tr", *(tag("th", name, scope="col") for name in header))) if header else ""
    return tag("table", head, tag("tbody", *rows), **attributes)


class HtmlPage(Page):
    """Lets what is written for the terminal be part of a web page."""

    def say(self, text: str, style: str = "", indent: int = 0, hang: int = 0) -> None:
        self.lines.append(tag("p", text, class_=_CLASSES.get(style)))

    def table(self, header: Sequence[str] | None, rows: Iterable[Sequence[str]], indent: int = 2) -> None:
        if body := [tag("tr", cells(*row)) for row in rows]:
            self.lines.append(table(header, body))

    def markup(self) -> Markup:
        return joined(self.lines)
