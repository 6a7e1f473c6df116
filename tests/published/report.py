"""Writes docs/validation.md. Run it as `python -m tests.published.report`."""

from collections import Counter

from tests.published.harness import CASES, ROUTES, compare, values_of
from tests.support import ROOT

PAGE = ROOT / "docs" / "validation.md"

INTRODUCTION = """\
# Validation against published examples

hydnet is tested against {cases} worked examples with {values} values. `python -m tests.published.report` writes this
page from the cases in `tests/published/cases/`, and `pytest tests/published` checks both.

Each value is found by the closed forms of the [handbook](design.md), by the simulator, or by both. It must lie within
0.5 % of its reference, unless its row gives another bound and the reason. The reference depends on the printed figure:

| The printed figure | Values | Reference |
|---|---|---|
| agrees with its source's formulas to 2 % or its last digit, or none is printed | {agrees} | those formulas, \
evaluated again |
| is a **misprint**: it contradicts its source's formulas and inputs | {misprint} | the corrected value |
| is an **approximation**: its source's method departs from the physics | {approximation} | the physical value, unless \
the row says otherwise |

These examples are calculations, not measurements. They show that hydnet solves the accepted equations correctly, not
how closely a built machine follows those equations.
"""


def table(*rows):
    head, *body = ("| " + " | ".join(cell.replace("|", r"\|") for cell in row) + " |" for row in rows)
    return "\n".join([head, "|" + "---|" * len(rows[0]), *body])


def figure(value):
    return "" if value is None else f"{value:.5g}"


def remarks(entry, found):
    words = [] if entry["status"] == "agrees" else [f"**{entry['status']}**"]
    words += [entry["note"]] if "note" in entry else []
    for route, each in found.items():
        if each.cause:
            bound = "" if each.within == 0.005 else f" (within {100 * each.within:g} %)"
            words.append(f"{route}{bound}: {each.cause}")
    return "; ".join(words)


def section(case):
    routes = [route for route in ROUTES if compare(case, route)]
    rows = [("Value", "Unit", "Printed", "Reference", *map(str.capitalize, routes), "Cause of a difference")]
    for name, entry in values_of(case).items():
        found = {route: compare(case, route)[name] for route in routes if name in compare(case, route)}
        ours = (figure(found[route].ours) if route in found else "" for route in routes)
        references = " and ".join(dict.fromkeys(figure(each.reference) for each in found.values()))
        unit = "" if entry["unit"] == "1" else f"`{entry['unit']}`"
        rows.append((f"`{name}`", unit, figure(entry.get("printed")), references, *ours, remarks(entry, found)))
    for entry in CASES[case].get("unverified", ()):
        blanks = [""] * (len(routes) + 1)
        note = f"**not testable**; {entry['note']}"
        rows.append((f"`{entry['name']}`", f"`{entry['unit']}`", figure(entry["printed"]), *blanks, note))
    return f"## {case}\n\n{CASES[case]['source']}.\n\n{CASES[case]['summary']}\n\n{table(*rows)}\n"


def overview():
    rows = [("Case", "Values", *(f"By the {route}" for route in ROUTES), "Misprints", "Approximations")]
    for case in CASES:
        statuses = Counter(entry["status"] for entry in values_of(case).values())
        covered = (len(compare(case, route)) for route in ROUTES)
        counts = (statuses.total(), *covered, statuses["misprint"], statuses["approximation"])
        rows.append((f"[{case}](#{case})", *(str(count or "") for count in counts)))
    return table(*rows) + "\n"


def page():
    statuses = Counter(entry["status"] for case in CASES for entry in values_of(case).values())
    introduction = INTRODUCTION.format(cases=len(CASES), values=statuses.total(), **statuses)
    return "\n".join([introduction, overview(), *map(section, CASES)])


if __name__ == "__main__":
    PAGE.write_text(page(), "utf-8")
