"""Sizes past which input is refused. docs/model-file.md lists them."""

FILE_BYTES = 50_000_000
NESTING = 100_000  # parentheses in a rule or function, and elements in XML
LEVELS = 1_000  # a component's highest whole level, and its named levels
DIGITS = 50  # a number's significant digits, and the size of its exponent
YAML_NESTING = 50
YAML_ALIAS_NODES = 1_000_000  # entries that aliases may add to a file
EXPANSION = 1_000_000  # tests added by writing out SIF gates, or counts in a format that has none
FAULTS = 200  # reported in one run
