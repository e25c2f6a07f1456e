"""The resume file of long work: a header line, then a JSON line `[index, result]` per finished item."""

import hashlib
import json
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, BinaryIO

from isat_engine.errors import InputError

VERSION = 1
SUFFIX = ".resume"
_OPENING = b'{"resume_format": '


class Journal:
    def __init__(self, stream: BinaryIO, finished: dict[int, Any]) -> None:
        self.finished = finished
        self._stream = stream

    def add(self, index: int, result: Any) -> None:
        self._stream.write(json.dumps([index, result]).encode() + b"\n")
        self._stream.flush()
        self.finished[index] = result


@contextmanager
def journal_for(output: Path | None, settings: Mapping[str, Any]) -> Iterator[Journal | None]:
    """The journal beside `output`, or None if that is no ordinary file. Write the output in the block.

    It is removed when the block ends normally, and kept on any exception. `settings` are JSON values
    that determine the items and their results; a model goes in as a digest.
    """
    if output is None or (output.exists() and not output.is_file()) or output.parent == Path("/dev"):
        yield None
        return
    path = output.with_name(output.name + SUFFIX)
    canonical = json.dumps(settings, sort_keys=True)
    header = {
        "resume_format": VERSION,
        "fingerprint": hashlib.sha256(canonical.encode()).hexdigest(),
        "settings": json.loads(canonical),
    }
    kept = path.read_bytes() if path.exists() else b""
    finished = _read(path, kept, header)
    try:
        with path.open("ab") as stream:
            stream.truncate(kept.rfind(b"\n") + 1 if finished else 0)  # drops a torn last line
            if not finished:
                stream.write(json.dumps(header).encode() + b"\n")
                stream.flush()
            yield Journal(stream, finished)
        finished = {}
    finally:
        if not finished:
            path.unlink(missing_ok=True)


def _read(path: Path, contents: bytes, header: dict[str, Any]) -> dict[int, Any]:
    foreign = InputError(f"{path}: this is not a resume file that this version can read. Move or delete it.")
    if not _OPENING.startswith(contents[: len(_OPENING)]):
        raise foreign
    lines = contents.split(b"\n")[:-1]
    if len(lines) < 2:
        return {}
    try:
        found = json.loads(lines[0])
        version, fingerprint, before = found["resume_format"], found["fingerprint"], dict(found["settings"])
    except (ValueError, KeyError, TypeError):
        raise foreign from None
    if version != VERSION:
        raise foreign
    if fingerprint != header["fingerprint"]:
        now = header["settings"]
        changed = ", ".join(name for name in now | before if now.get(name) != before.get(name))
        raise InputError(
            f"{path}: cannot resume, since this has changed: {changed or 'the fingerprint'}. Go back to the "
            "settings in that file's first line, delete it to start afresh, or choose another output."
        )
    finished = {}
    for line in lines[1:]:
        with suppress(ValueError, TypeError):  # the item of a damaged line is simply run again
            index, result = json.loads(line)
            finished[index] = result
    return finished
