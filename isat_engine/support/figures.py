"""What all plots share: their colours and their file formats."""

import io
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# Without a date, the same picture is the same file.
_METADATA: dict[str, dict[str, None]] = {".png": {}, ".svg": {"Date": None}, ".pdf": {"CreationDate": None}}

PICTURE_SUFFIXES = tuple(_METADATA)
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")  # Okabe and Ito


def picture_bytes(figure: "Figure", suffix: str) -> bytes:
    from matplotlib import rc_context

    stream, suffix = io.BytesIO(), suffix.lower()
    # Journals refuse the Type 3 fonts that a PDF would have by default.
    with rc_context({"pdf.fonttype": 42, "svg.hashsalt": "isat"}):
        figure.savefig(stream, format=suffix[1:], dpi=150, metadata=_METADATA[suffix])
    return stream.getvalue()
