"""The book's parts, and their pages in the order of reading. Each is named by its title."""

MAIN_PATH = {
    "The equation and the method": ["equation", "scheme", "hilbert"],
    "The paper's four results": ["figure1", "table1", "figure2", "table2"],
    "The proof": ["stability", "compactness", "whole_line"],
    "Your own problem": ["explore", "small_dispersion", "internal_waves", "your_scheme"],
    "Homework": ["problems"],
}
PARTS = MAIN_PATH | {
    "Appendix": [
        "no_cfl",
        "rates",
        "program",
        "rough_data",
        "revival",
        "rough_line",
        "fiksdal",
        "digits",
        "prediction",
        "paper",
    ],
    "The manual": ["README", "usage", "measurements", "errors", "commands"],
    "Reference": [
        "notation",
        "references",
        "map",
        "api",
        "api_exact",
        "api_output",
        "performance",
        "CONTRIBUTING",
    ],
}


def toctrees() -> str:
    """The parts as MyST, for the first page."""
    trees = []
    for part, pages in PARTS.items():
        entries = "\n".join(pages)
        trees.append(f"```{{toctree}}\n:hidden:\n:caption: {part}\n\n{entries}\n```")
    return "\n\n".join(trees)
