"""Writes the `.bnet` that every tool opens: plain names, `!`, `&`, `|`, and a line for each component."""

from biomodel.formats.bnet import FUNCTIONS, ON, read_bnet
from biomodel.formats.functions import update_functions
from biomodel.formats.losses import Draft, losses
from biomodel.formats.plain_names import PlainNames
from biomodel.formats.rereading import reread
from biomodel.language.trees import Spelling, operands_of, spell
from biomodel.model.condition import AND, NOT, OR, Test, Tree, sole_component
from biomodel.model.edit import Edits, edited_rules
from biomodel.model.model import Model, Notice

# Words that BoolNet, AEON or mpbn read as something other than a name.
_RESERVED = (*FUNCTIONS, "timeis", "timelt", "timegt", "true", "false", "none", "and", "or", "not", "targets")


def bnet_draft(model: Model, edits: Edits) -> Draft:
    if edits and model.origin.bnet_text and not any(edits.values()):
        return _with_lines_dropped(model, edits)
    rules = edited_rules(model.rules, edits)
    functions = update_functions(model, rules, ".bnet", multivalued=False)
    names = PlainNames(_RESERVED).assign({name: name for name in model.components})

    def spelling(tree: Tree) -> Spelling:
        if isinstance(tree, Test):
            return (names[tree.component] if tree.interval == ON else f"!{names[tree.component]}",)
        if tree.kind == NOT:
            if isinstance(operand := tree.children[0], Test) and operand.interval != ON:
                return (names[operand.component],)
            return ("!", *operands_of(tree, "", (AND, OR)))
        if not tree.children:
            return ("1" if tree.kind == AND else "0",)
        # Some tools do not rank "&" above "|", so both get parentheses.
        return operands_of(tree, " & ", (OR,)) if tree.kind == AND else operands_of(tree, " | ", (AND,))

    lines = ["targets, factors"]
    for name, plain in names.items():
        function = "".join(spell(functions[name].gives(1).tree, spelling)) if name in functions else plain
        lines.append(f"{plain}, {function}")
    text = "\n".join(lines) + "\n"
    reread(text, ".bnet", read_bnet, names.values(), len(names))
    renamed = ", ".join(f"{name} to {plain}" for name, plain in names.items() if name != plain)
    renaming = (
        [Notice("renamed", f".bnet needs plain names, so these are changed: {renamed}")] if renamed else []
    )
    return Draft(text, (*renaming, *losses(model, ".bnet")))


def _with_lines_dropped(model: Model, edits: Edits) -> Draft:
    """The user's own file, in which each dropped function is a comment and its target an input."""
    lines = model.origin.bnet_text.split("\n")
    for rule in edits:
        index, target = (rule.source.line or 0) - 1, sole_component(rule.branches[0].then)
        lines[index] = f"# dropped: {lines[index]}\n{target}, {target}"
    used = {name for rule in model.rules if rule not in edits for name in rule.components()}
    targets = {sole_component(rule.branches[0].then) for rule in model.rules}
    orphans = [f"{name}, {name}\n" for name in model.components if name not in used and name not in targets]
    text = "\n".join(lines).rstrip("\n") + "\n" + "".join(orphans)
    reread(text, ".bnet", read_bnet, model.components, len(model.rules) + len(orphans))
    return Draft(text)
