"""Work for other processes to import, and ways to watch them."""

import os
import time
from pathlib import Path


def squarer(pause=0.0):
    """Each result says which process, and which set-up in it, gave it."""
    stamp = os.urandom(4).hex()

    def square(number):
        if pause:
            time.sleep(pause)
        return [number * number, os.getpid(), stamp]

    return square


def dies_on(fatal, marker=None):
    """With a marker file, only the first time."""

    def work(number):
        if number == fatal and not (marker and marker.exists()):
            if marker:
                marker.touch()
            os._exit(9)
        print("chatter")
        return number

    return work


def inverter():
    return lambda number: 1 / number


def sleeper(folder):
    def work(seconds):
        Path(folder, f"{os.getpid()}.pid").touch()
        time.sleep(seconds)

    return work


def wait_until(condition):
    end = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < end
        time.sleep(0.02)
