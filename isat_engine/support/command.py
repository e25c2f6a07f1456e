"""What the `biomodel` and `isat` commands have in common: exit statuses, errors and interrupts."""

import io
import os
import sys
import threading
from typing import NoReturn

import click

YES, NO, BAD_INPUT, UNDECIDED = 0, 1, 2, 3
INTERRUPTED, BROKEN_PIPE = 130, 141  # as shells report SIGINT and SIGPIPE

CONTEXT = {"help_option_names": ["-h", "--help"], "max_content_width": 100}


def exit_status(verdict: bool | None) -> int:
    return UNDECIDED if verdict is None else YES if verdict else NO


def run(group: click.Group, name: str, input_error: type[Exception]) -> NoReturn:
    """Run a command, which returns its exit status."""
    # A closed stream is None.
    sys.stdout, sys.stderr = (stream or io.StringIO() for stream in (sys.stdout, sys.stderr))
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a legacy code page lacks Greek letters
    try:
        status = _status(group, name, input_error)
        sys.stdout.flush()
    except BrokenPipeError:
        os._exit(BROKEN_PIPE)
    if any(not thread.daemon for thread in threading.enumerate()[1:]):
        os._exit(status)  # do not wait for work that a time limit or Ctrl-C left behind
    sys.exit(status)


def _status(group: click.Group, name: str, input_error: type[Exception]) -> int:
    # click's own main loop would report a closed pipe and Ctrl-C as 1, which here means "no".
    try:
        with group.make_context(name, sys.argv[1:]) as context:
            return int(group.invoke(context) or YES)
    except click.exceptions.Exit as stop:
        return stop.exit_code
    except click.ClickException as error:
        error.show()
    except input_error as error:
        click.echo(str(error), err=True)
    except BrokenPipeError:
        raise
    except OSError as error:
        click.echo(f"{error.filename or name}: {error.strerror or error}", err=True)
    except MemoryError:
        click.echo(f"{name}: out of memory", err=True)
        return UNDECIDED
    except KeyboardInterrupt:
        click.echo("\nInterrupted.", err=True)
        return INTERRUPTED
    return BAD_INPUT
