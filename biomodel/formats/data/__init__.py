"""Tables of measurements: plain or MIDAS, as CSV, TSV, xlsx or a DataFrame."""
