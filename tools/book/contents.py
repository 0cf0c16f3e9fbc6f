"""The book's parts, and the short title of each page, in the order of reading."""

PARTS = {
    "The scheme": {
        "scheme": "From equation to solver",
        "hilbert": "Hilbert transforms",
    },
    "The paper's experiments": {
        "figure1": "Figure 1: a periodic wave",
        "table1": "Table 1: its errors",
        "figure2": "Figure 2: a collision",
        "table2": "Table 2: its errors",
        "digits": "The paper's digits",
        "prediction": "Predicting the errors",
    },
    "The proof": {
        "stability": "Stability",
        "compactness": "Compactness",
        "whole_line": "The whole line",
        "rough_data": "Rates for rough data",
        "revival": "The worst times",
        "rough_line": "Rough data on the line",
        "paper": "Notes on the paper",
    },
    "Your own problem": {
        "explore": "Explore",
        "small_dispersion": "Small dispersion",
        "internal_waves": "Internal waves",
        "usage": "Running the scheme",
        "measurements": "Measured data",
        "errors": "Errors and messages",
    },
    "Reference": {
        "README": "Getting started",
        "commands": "Commands",
        "map": "The map of bo",
        "api": "bo",
        "api_exact": "bo.exact",
        "api_output": "Tables and plots",
        "performance": "Performance",
        "CONTRIBUTING": "Contributing",
    },
}


def toctrees() -> str:
    """The parts as MyST, for the first page."""
    trees = []
    for part, titles in PARTS.items():
        entries = "\n".join(f"{title} <{name}>" for name, title in titles.items())
        trees.append(f"```{{toctree}}\n:hidden:\n:caption: {part}\n\n{entries}\n```")
    return "\n\n".join(trees)
