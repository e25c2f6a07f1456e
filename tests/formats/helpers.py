import biomodel


def levels_of(model, **options):
    """The states of a model with whole levels, as tuples in the order of the names."""
    found = biomodel.states(model, limit=10_000, **options).to_dict()["states"]
    return {tuple(state[name]["low"] for name in sorted(state)) for state in found}


def count_of(model, **options):
    return int(biomodel.count(model, **options).to_dict()["count"])
