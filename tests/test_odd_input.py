"""Damaged files give input errors and nothing else. Findings of tests/fuzz.py belong here."""

import random
import re

import pytest

from tests.fuzz import SEEDS, STORED, try_reading

ODD = [
    "",
    " ",
    "\n",
    '"',
    "'",
    "(",
    ")",
    "[",
    "]",
    ":",
    ",",
    ";",
    "#",
    "-",
    "*a",
    "&a",
    "<<",
    "{}",
    "[]",
    "~",
    "1e999",
    "-0",
    "nan",
    "٣",
    "²",
    "\x1b",
    "\ue000",
    "9" * 5000,
]


def damaged(text, rng):
    words = re.findall(r"\w+|\s+|.", text)
    for _ in range(rng.randint(1, 3)):
        place = rng.randrange(len(words))
        words[place : place + rng.randint(0, 2)] = [rng.choice(rng.choice([ODD, words]))]
    return "".join(words).encode()


@pytest.mark.parametrize("suffix", SEEDS)
def test_damaged_files(suffix, tmp_path, rounds=120):
    rng = random.Random(1)
    samples = [(STORED / name).read_text(encoding="utf-8") for name in SEEDS[suffix]]
    messages = [try_reading(suffix, damaged(rng.choice(samples), rng), tmp_path) for _ in range(rounds)]
    assert None in messages and "" not in messages


@pytest.mark.parametrize("text", ["\ue000", "\u2060", '"\\u2060"'])
def test_no_character_is_taken_for_the_yaml_readers_own_mask(text, tmp_path):
    assert try_reading("yaml", f"description: {text}\nrules: require A on".encode(), tmp_path) is None
