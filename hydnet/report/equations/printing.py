"""A sheet of equations as text, as LaTeX, and as data."""

import textwrap
from functools import partial
from typing import Any

import sympy as sp
from sympy.printing.latex import LatexPrinter

from hydnet.report.equations.sheet import Section, Sheet
from hydnet.report.equations.translation import number

_PREAMBLE = (
    "All in SI. What is marked (t) is a state or a signal; plain names are the part's keys. "
    "At each node, the net flow in compresses the oil: d(charge)/dt = bulk_modulus * inflow / volume. "
    "Each body follows Newton's and Euler's laws under the forces of its parts. when(...) is 1 where it holds, else 0."
)
_TOO_LONG = "too long to print; it is built from the laws named above"
_ESCAPES = str.maketrans(
    {character: "\\" + character for character in "&%$#_{}"}
    | {"\\": r"\textbackslash{}", "^": r"\^{}", "~": r"\~{}", "<": r"\textless{}", ">": r"\textgreater{}", "…": "..."}
)


class _WordPrinter(LatexPrinter):
    """Names are words, so they are set as text and never split into subscripts."""

    def _print_Symbol(self, expr: Any, style: str = "plain") -> str:
        return rf"\text{{{expr.name.translate(_ESCAPES)}}}"

    def _hprint_Function(self, func: str) -> str:
        return rf"\text{{{func.translate(_ESCAPES)}}}"


def _rounded(expression: Any) -> Any:
    """To eight digits, which also drops the factors of 1.0 that the scaling of states leaves."""
    rounded = {value: float(f"{float(value):.8g}") for value in expression.atoms(sp.Float)}
    return expression.xreplace({old: number(new) for old, new in rounded.items()})


def _latex(expression: Any) -> str:
    return _WordPrinter({"mul_symbol": "dot"}).doprint(_rounded(expression))


def _text(expression: Any) -> str:
    return sp.sstr(_rounded(expression), full_prec=False)


def _about(section: Section) -> str:
    return f"{section.about} " + (f"It calls {', '.join(section.laws)}." if section.laws else "")


def as_text(sheet: Sheet) -> str:
    wrap = partial(textwrap.wrap, width=116)
    lines = wrap(_PREAMBLE)
    for section in (*sheet.parts, *sheet.laws):
        lines.append(f"\n{section.name} ({section.sort})")
        lines += wrap(_about(section).strip(), initial_indent="  ", subsequent_indent="  ")
        for left, right in section.equations:
            equation = f"{left} = {_text(right)}" if right is not None else f"{left}: {_TOO_LONG}"
            lines += wrap(equation, break_long_words=False, initial_indent=" " * 4, subsequent_indent=" " * 8)
    return "\n".join(lines)


def as_latex(sheet: Sheet) -> str:
    """A whole document."""
    lines = [
        r"\documentclass{article}\usepackage[landscape,margin=15mm]{geometry}\usepackage{amsmath,adjustbox}",
        r"\setlength{\parindent}{0pt}\setlength{\parskip}{6pt}\begin{document}",
        _PREAMBLE.translate(_ESCAPES),
    ]
    for section in (*sheet.parts, *sheet.laws):
        lines.append(rf"\subsection*{{{f'{section.name} ({section.sort})'.translate(_ESCAPES)}}}")
        lines.append(_about(section).translate(_ESCAPES) + "\n")
        for left, right in section.equations:
            equation = _latex(left) + (f" = {_latex(right)}" if right is not None else rf": \text{{{_TOO_LONG}}}")
            lines.append(rf"\adjustbox{{max width=\linewidth}}{{$\displaystyle {equation}$}}\par")
    return "\n".join([*lines, r"\end{document}"])


def as_data(sheet: Sheet) -> dict[str, Any]:
    def entry(section: Section) -> dict[str, Any]:
        equations = [
            {
                "left": str(left),
                "text": None if right is None else _text(right),
                "latex": None if right is None else _latex(right),
            }
            for left, right in section.equations
        ]
        return {"name": section.name, "about": section.about, "equations": equations, "laws": section.laws}

    return {"parts": [entry(section) for section in sheet.parts], "laws": [entry(section) for section in sheet.laws]}
