"""The manual's examples run, and its links lead somewhere."""

import doctest
import re
import shlex

import click
import pytest

import biomodel
from biomodel.cli import biomodel as command_group
from tests.corpus import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
BLOCK = re.compile(r"(?:<!-- file: (\S+) -->\n)?```(\w*)\n(.*?)```", re.DOTALL)


@each_page
def test_examples(page, run, write):
    namespace = {}
    for name, language, text in BLOCK.findall(page.read_text(encoding="utf-8")):
        if language in ("rules", "yaml"):
            assert biomodel.check(write(name or f"example.{language}", text)).passed
        elif language == "csv":
            assert biomodel.compare("example:egf-response", write("example.csv", text)).conditions
        elif language == "python":
            exec(text, namespace)
        elif language == "console":
            for line, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", text, re.MULTILINE):
                done = run(*shlex.split(line)[1:])
                assert done.returncode in (0, 1), done.stderr
                assert doctest.OutputChecker().check_output(shown, done.stdout, doctest.ELLIPSIS), done.stdout


@each_page
def test_links(page):
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings]


def test_every_command_and_option_is_in_the_manual():
    manual = "".join(page.read_text(encoding="utf-8") for page in PAGES)
    for name, command in command_group.commands.items():
        flags = [
            flag for option in command.params if isinstance(option, click.Option) for flag in option.opts
        ]
        assert [word for word in (f"`{name}`", *flags) if word not in manual] == []


@pytest.mark.parametrize("name", command_group.commands)
def test_the_examples_in_help_run(name, run):
    lines = re.findall(r"^ +biomodel (.*)", command_group.commands[name].help, re.MULTILINE)
    runnable = [line for line in lines if "example" in line]
    assert runnable
    assert [line for line in runnable if run(*shlex.split(line)).returncode > 1] == []
