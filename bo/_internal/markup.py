"""A table's cell in Markdown or LaTeX, such that text stays text."""

import re

NUMBER = re.compile(r"(-?)(\d+\.?\d*)(?:e([-+]\d+))?")
# pdfLaTeX knows accented letters, but none of these.
TEX_NAMES = """
    α alpha  β beta  γ gamma  δ delta  ε varepsilon  η eta  θ theta  κ kappa  λ lambda  μ mu
    ν nu  ξ xi  π pi  ρ rho  σ sigma  τ tau  φ varphi  χ chi  ψ psi  ω omega  Δ Delta
    ℓ ell  ∞ infty  ≤ le  ≥ ge  ≈ approx  ‖ Vert  ∂ partial  √ surd  \\ backslash  | vert
"""
LATEX = {
    **{sign: rf"$\{name}$" for sign, name in re.findall(r"(\S) (\w+)", TEX_NAMES)},
    **{sign: rf"\{sign}" for sign in "#$%&_{}"},
    **{sign: rf"\{sign}{{}}" for sign in "~^"},
    **{sign: f"{{{sign}}}" for sign in "[*"},  # or the \\ before a row would take them
    "<": "$<$",
    ">": "$>$",
    "−": "$-$",
}


def latex(cell: str) -> str:
    if not (number := NUMBER.fullmatch(cell)):
        return " ".join(cell.split()).translate(str.maketrans(LATEX))
    minus, digits, exponent = number.groups()
    if exponent:
        return rf"${minus}{digits}\times10^{{{int(exponent)}}}$"
    return f"$-${digits}" if minus else digits


def markdown(cell: str) -> str:
    return re.sub(r"[\\`*_$<\[|~&]", r"\\\g<0>", " ".join(cell.split()))
