"""Writes `.rules`."""

from biomodel.formats.losses import COMMENT, Draft, has_default_levels, listing, losses
from biomodel.formats.rereading import reread
from biomodel.formats.rule_text import RuleText
from biomodel.formats.rules import read_rules
from biomodel.formats.yaml_splicing import rules_section, tree_of
from biomodel.language.printer import name_text
from biomodel.model.component import UNIT_RANGE, Component
from biomodel.model.edit import Edits
from biomodel.model.errors import Fault, Faults
from biomodel.model.model import Model, Notice

_PLAIN = "continuous components on [0, 1] with the default levels"


def rules_draft(model: Model, edits: Edits) -> Draft:
    _check_components(model)
    rules = RuleText(model, edits, own_names=True)
    if document := model.origin.model_file:
        start, end = rules_section(tree_of(document))
        lines = [
            *_remarks(document.text[:start]),
            rules.all_parts((start, end)),
            *_remarks(document.text[end:]),
        ]
    else:
        lines = [rules.all_parts()]
    warnings = list(losses(model, ".rules", ("rule labels", "comments")))
    named = {name for rule in rules.kept for name in rule.components()}
    unnamed = [name for name in model.components if name not in named]
    fillers = [f"require {name_text(name)} in [0, 1]  # keeps it in the model" for name in unnamed]
    if unnamed:
        message = f"no rule names {listing(unnamed)}, so each is kept by a requirement that always holds"
        warnings.append(Notice("added", message))
    elif not rules.kept:
        fillers = ["require true"]
    text = "\n".join(filter(None, lines + fillers)) + "\n"
    rules.check(
        reread(text, ".rules", read_rules, model.components, len(rules.kept) + len(fillers)), ".rules"
    )
    return Draft(text, tuple(warnings))


def _check_components(model: Model) -> None:
    faults = Faults()
    for name, component in model.components.items():
        if oddity := _oddity(component):
            message = f"{name} {oddity}, and .rules holds only {_PLAIN}"
            faults.add(Fault(message, model.file, component.line, mend="Convert to .yaml instead."))
    faults.raise_any()


def _oddity(component: Component) -> str:
    if component.whole:
        return "is Boolean" if component.boolean else "has whole levels"
    if component.range != UNIT_RANGE:
        return f"has the range {component.range}"
    return "" if has_default_levels(component) else "has declared levels"


def _remarks(yaml_text: str) -> list[str]:
    """The lines that have comments, as comments, with what each remarks on."""
    lines = (line.strip() for line in yaml_text.split("\n") if COMMENT.search(line))
    return [line if line.startswith("#") else f"# {line}" for line in lines]
