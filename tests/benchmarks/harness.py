"""What the benchmarks share. Run one with `python -m tests.benchmarks.NAME [PART ...]`."""

import multiprocessing
import os
import subprocess
import sys
import time


def timed(function, *arguments, **options):
    started = time.perf_counter()
    result = function(*arguments, **options)
    return time.perf_counter() - started, result


def command(*arguments, folder=None):
    """Seconds, peak megabytes and exit status of a program."""
    started = time.perf_counter()
    process = subprocess.Popen(arguments, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    return time.perf_counter() - started, usage.ru_maxrss / 1024, os.waitstatus_to_exitcode(status)


def capped(limit, function, *arguments):
    """Run a function in a forked copy of this process; None if it takes more than `limit` seconds.

    Peers cannot be interrupted. The function times itself, so the fork is not charged to it.
    """
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)
    process = context.Process(target=lambda: sender.send(function(*arguments)))
    process.start()
    sender.close()
    try:
        return receiver.recv() if receiver.poll(limit) else None
    except EOFError:  # it crashed, or ran out of memory
        return None
    finally:
        process.kill()
        process.join()


def row(*cells):
    print(
        "| " + " | ".join(f"{cell:.3g}" if isinstance(cell, float) else str(cell) for cell in cells) + " |",
        flush=True,
    )


def main(*parts):
    """Run the parts named on the command line, or all."""
    for part in parts:
        if part.__name__ in sys.argv[1:] or len(sys.argv) == 1:
            print(f"\n## {part.__name__}: {part.__doc__}\n", flush=True)
            part()
