"""Writes docs/tables/validation.md. Run it as `python -m tests.published.report`."""

from collections import Counter

from tests import outside_answers as outside
from tests.published.harness import CASES, ROUTES, compare, values_of
from tests.support import ROOT

PAGE = ROOT / "docs" / "tables" / "validation.md"

OPENING = """\
# Validation

**No result has been checked against a measured hydrostatic bearing**, since we know of none that is published with its
geometry. `python -m tests.published.report` writes this page, and the tests check that it is current.
"""

OUTSIDE = """\
## Outside answers, under the full laws

{table}

The credits are in [tests/cases/outside](../../tests/cases/outside/README.md): S. Pfeil (OvGU Magdeburg),
H. J. Butenschoen (Karlsruhe, 1976), Haque et al. (1992), and Helwig, Pignanelli and Schuetze (ZeMA). Our own whole film
shares no code with the package. Past its greatest load no force can hold a shaft, so such states are left out.

The default time constant of an accumulator comes from Haque's run. So that row tests the gas law and the form of the
heat exchange, not the constant. The ZeMA unit's oil is not described, so ours is for a specific heat of 2100 to
1900 J/(kg K).

Turbulence (San Andres, 1995), entrance loss (Shah, 1978), pipe friction (Haaland, 1983) and first contact (Greenwood
and Tripp, 1970) are **correlations and models**. The tests show that we evaluate them rightly, and no more.
"""

INTRODUCTION = """\
## Worked examples, under the handbook's laws

hydnet is tested against {cases} worked examples with {values} values, which are in `tests/published/cases/`.

Each value is found by the closed forms of the [handbook](../laws.md), by the simulator, or by both. It must lie within
0.5 % of its reference, unless its row gives another bound and the reason. The reference depends on the printed figure:

| The printed figure | Values | Reference |
|---|---|---|
| agrees with its source's formulas to 2 % or its last digit, or none is printed | {agrees} | those formulas, \
evaluated again |
| is a **misprint**: it contradicts its source's formulas and inputs | {misprint} | the corrected value |
| is an **approximation**: its source's method departs from the physics | {approximation} | the physical value, unless \
the row says otherwise |
| is **unexplained**: it differs from its source's formulas, and we know no cause | {unexplained} | those formulas |

These examples are calculations, not measurements. They show that hydnet solves the accepted equations correctly, not
how closely a built machine follows those equations.

Below, a table gives the values of each case that need a remark. The others are folded away, each with its printed,
reference and simulated figure, in that order; a dash means that there is none. The handbook's figure is given only
where it differs from the reference.
"""


def table(*rows):
    head, *body = ("| " + " | ".join(cell.replace("|", r"\|") for cell in row) + " |" for row in rows)
    return "\n".join([head, "|" + "---|" * len(rows[0]), *body])


def figure(value):
    return "" if value is None else f"{value:.5g}"


def causes(entry, found):
    if "note" in entry:
        yield entry["note"]
    for route, each in found.items():
        if each.cause:
            bound = "" if each.within == 0.005 else f" (within {100 * each.within:g} %)"
            yield f"{route}{bound}: {each.cause}"


def figures(entry, found):
    """Printed, reference and simulated."""
    reference = " and ".join(dict.fromkeys(figure(each.reference) for each in found.values()))
    ours = {route: figure(each.ours) for route, each in found.items()}
    if ours["handbook"] != reference:
        reference += f" (handbook {ours['handbook']})"
    return figure(entry.get("printed")), reference, ours.get("simulator", "")


def section(case):
    """A cause that several values share is given once, as a numbered note."""
    rows, plain, notes = [], [], {}

    def add(name, unit, status, texts, cells):
        label = f"`{name}`" if unit == "1" else f"`{name} [{unit}]`"
        numbers = ", ".join(str(notes.setdefault(text, len(notes) + 1)) for text in texts)
        remark = [f"**{status}**"] * (status != "agrees") + [f"({numbers})"] * bool(numbers)
        if remark:
            rows.append((label, *cells, " ".join(remark)))
        else:
            plain.append(f"{label} {', '.join(cell or '-' for cell in cells)}")

    for name, entry in values_of(case).items():
        found = {route: compare(case, route)[name] for route in ROUTES if name in compare(case, route)}
        add(name, entry["unit"], entry["status"], causes(entry, found), figures(entry, found))
    for entry in CASES[case].get("unverified", ()):
        add(entry["name"], entry["unit"], "not testable", [entry["note"]], (figure(entry["printed"]), "", ""))
    blocks = [f"### {case}", f"{CASES[case]['source']}.", CASES[case]["summary"]]
    if rows:
        blocks.append(table(("Value", "Printed", "Reference", "Simulator", "Remark"), *rows))
        blocks.append("\n".join(f"{number}. {text}" for text, number in notes.items()))
    if plain:
        blocks += ["<details><summary>Values that agree</summary>", ";\n".join(plain), "</details>"]
    return "\n\n".join(filter(None, blocks)) + "\n"


def overview():
    rows = [("Case", "Values", *(f"By the {route}" for route in ROUTES), "Misprints", "Approximations", "Unexplained")]
    for case in CASES:
        statuses = Counter(entry["status"] for entry in values_of(case).values())
        covered = (len(compare(case, route)) for route in ROUTES)
        counts = (
            statuses.total(),
            *covered,
            *(statuses[each] for each in ("misprint", "approximation", "unexplained")),
        )
        rows.append((f"[{case}](#{case})", *(str(count or "") for count in counts)))
    return table(*rows) + "\n"


def outside_answers():
    def worst(pairs):
        return max(abs(ours - theirs) for theirs, ours in pairs)

    def rise(laws):
        return " to ".join(f"{outside.throttle_rise(laws, heat):.1f}" for heat in (2100, 1900))

    loaded = [pair for name in ("narrow", "broad", "spindle") for pair in outside.loaded_journals(name)]
    whole = [pair for keys in outside.JOURNALS for pair in outside.whole_film(*keys).eccentricities()]
    plain, gas = outside.plain_journal(12), outside.blowdown()
    angles = worst(row[2:] for row in plain)
    rows = [
        ("What", "Kind", "Result"),
        (
            f"{len(loaded)} loaded states of three journals, up to 29 % cavitated (Pfeil)",
            "another solver",
            f"eccentricity within {worst(loaded):.3f}",
        ),
        (
            f"{len(whole)} states of [eight journals](../bearings.md#journal-bearings), up to an eccentricity of 0.85",
            "our own whole film",
            f"eccentricity within {worst(whole):.3f}; none floats at 1 % above its film's greatest load",
        ),
        (
            f"{len(plain)} states of a plain journal (Butenschoen), as 12 pockets of next to no size",
            "another solver",
            f"eccentricity within {worst(row[:2] for row in plain):.3f}, attitude angle within {angles:.0f} deg",
        ),
        (
            "nitrogen after 5, 10 and 14 s of a blowdown (Haque): "
            + ", ".join(f"{a:.0f} to {b:.0f}" for a, b, _ in gas)
            + " K",
            "measured",
            ", ".join(f"{ours:.0f}" for *_, ours in gas) + " K",
        ),
        (
            "oil through a throttle of {} bar (ZeMA): {} to {} K".format(outside.ZEMA_DROP, *outside.ZEMA_RISE),
            "measured",
            f"{rise('full')} K; by the handbook, {rise('handbook')} K",
        ),
    ]
    return OUTSIDE.format(table=table(*rows))


def page():
    statuses = Counter(entry["status"] for case in CASES for entry in values_of(case).values())
    introduction = INTRODUCTION.format(cases=len(CASES), values=statuses.total(), **statuses)
    return "\n".join([OPENING, outside_answers(), introduction, overview(), *map(section, CASES)])


if __name__ == "__main__":
    PAGE.write_text(page(), "utf-8")
