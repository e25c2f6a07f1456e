"""The one way in which files become text."""

import re
import unicodedata
from pathlib import Path

from biomodel.model import limits
from biomodel.model.errors import Fault, InputError, nearest
from biomodel.model.text import Document
from isat_engine.support.decoding import decode, plain_line_ends

_SPACING = {
    **dict.fromkeys([0xA0, 0x1680, *range(0x2000, 0x200B), 0x202F, 0x205F, 0x3000, 0x0B, 0x0C], " "),
    **dict.fromkeys([0xAD, *range(0x200B, 0x2010), *range(0x202A, 0x202F), 0x2060, 0xFEFF], ""),  # invisible
    **dict.fromkeys([0x85, 0x2028, 0x2029], "\n"),
    **dict.fromkeys([*range(0x2010, 0x2016), 0x2212], "-"),
}
_QUOTES = str.maketrans("“”„‟«»‘’‚‛", '""""""\'\'\'\'')
# Curly quotes inside straight ones are part of the text, and straightening them would end it early.
_QUOTING = re.compile(r""""[^"\n]*"|(?<!\w)'[^'\n]*'|([“”„‟«»‘’‚‛])""")
_XML_ENCODING = re.compile(rb"""\s*<\?xml[^>]*?encoding\s*=\s*["']([\w.:-]+)""")


def tidy(text: str) -> str:
    """Undo what word processors do to text: odd spaces, dashes and quotes."""
    text = plain_line_ends(text)
    if text.isascii():
        return text.replace("\f", " ").replace("\v", " ")
    text = unicodedata.normalize("NFC", text).translate(_SPACING)
    return _QUOTING.sub(lambda match: match[1].translate(_QUOTES) if match[1] else match[0], text)


def read_bytes(path: Path, name: str) -> bytes:
    try:
        with path.open("rb") as stream:
            data = stream.read(limits.FILE_BYTES + 1)
    except FileNotFoundError:
        siblings = [
            entry.name for entry in path.parent.glob("*") if entry.suffix.lower() == path.suffix.lower()
        ]
        match = nearest(path.name, siblings[:1000])
        raise InputError(
            Fault("no such file", name, mend=f"Did you mean {match}?" if match else "")
        ) from None
    except (OSError, ValueError) as error:
        cause = error.strerror if isinstance(error, OSError) else error
        raise InputError(Fault(f"cannot read the file: {cause}", name)) from None
    if len(data) > limits.FILE_BYTES:
        raise InputError(Fault(f"the file is larger than the limit of {limits.FILE_BYTES // 10**6} MB", name))
    return data


def read_text(path: Path, name: str) -> str:
    """A file's characters as they are."""
    return _decoded(read_bytes(path, name), name)


def read_xml_document(path: Path, name: str) -> Document:
    """A byte-order mark outranks the declared encoding, since editors change one and not the other."""
    data = read_bytes(path, name)
    declared = _XML_ENCODING.match(data)
    # The declaration was legible as ASCII, so whatever it says, the file is not UTF-16 or UTF-32.
    if not declared or re.match(rb"utf|ucs|unicode|(us-)?ascii", declared[1].lower()):
        return Document(name, _decoded(data, name))
    encoding = declared[1].decode()
    try:
        return Document(name, plain_line_ends(data.decode(encoding)))
    except LookupError:
        cause = f'the declared encoding "{encoding}" is unknown'
    except ValueError:
        cause = f"the file is not in its declared encoding, {encoding}"
    raise InputError(Fault(cause, name, 1, mend='Save it in UTF-8, and declare encoding="UTF-8".'))


def _decoded(data: bytes, name: str) -> str:
    try:
        return decode(data)
    except ValueError as error:
        raise InputError(Fault(str(error), name, mend="Save it as plain text, in UTF-8.")) from None


def read_document(path: Path, name: str) -> Document:
    return document_of(read_bytes(path, name), name)


def document_of(data: bytes, name: str) -> Document:
    return Document(name, tidy(_decoded(data, name)))


def typed(argument: str, text: str) -> Document:
    """Text that was passed as an argument."""
    return Document(f"<{argument}>", tidy(text), is_file=False)
