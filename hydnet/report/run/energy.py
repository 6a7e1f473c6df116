"""Where the energy of a run came from and where it went."""

from hydnet.analysis.transient.energy import EnergyEntry
from hydnet.analysis.transient.result import Result
from hydnet.report.charts.chart import Bars, Chart, level_bars
from hydnet.report.colours import COLOURS
from hydnet.report.page import Page
from hydnet.units import ENERGY

_MOST_BARS = 12
_NEGLIGIBLE = 1e-6
_WORDS = {
    "supplied": ("supplied", "taken back"),
    "lost": ("", "turned to heat"),
    "stored": ("released", "stored"),
}


def add_energy(page: Page, result: Result) -> None:
    inward = [(entry, entry.energy if entry.account == "supplied" else -entry.energy) for entry in result.energy]
    total = sum(energy for _, energy in inward if energy > 0)
    inward = sorted((pair for pair in inward if abs(pair[1]) > _NEGLIGIBLE * total), key=lambda pair: -abs(pair[1]))
    if not total:
        return
    sources = [(entry, energy) for entry, energy in inward if energy > 0]
    sinks = [(entry, -energy) for entry, energy in inward if energy < 0]
    page.heading("Where the energy went")
    page.chart(_chart(sources, sinks), f"{ENERGY.format(total)} in all, part by part.")
    rows = [
        [entry.part, entry.label, _WORDS[entry.account][side], ENERGY.format(energy), f"{energy / total:.1%}"]
        for side, entries in enumerate((sources, sinks))
        for entry, energy in entries
        if energy > 1e-4 * total
    ]
    page.table(["part", "through", "was", "energy", "share"], rows, numeric=(3, 4))
    errors = f"energy to {result.balance.energy:.0e} and oil to {result.balance.oil:.0e}"
    page.text(f"Lines below 0.01 % are left out. The solution balances {errors} of all that moved.")


def _chart(sources: list[tuple[EnergyEntry, float]], sinks: list[tuple[EnergyEntry, float]]) -> Chart:
    rows, panels = min(max(len(sources), len(sinks), 2), _MOST_BARS), []
    for title, entries, colour in zip(("came from", "went to"), (sources, sinks), COLOURS, strict=False):
        lines = [(_label(entry), energy) for entry, energy in entries]
        if len(lines) > _MOST_BARS:
            lines[_MOST_BARS - 1 :] = [("all others", sum(energy for _, energy in lines[_MOST_BARS - 1 :]))]
        bars = Bars(range(len(lines)), [ENERGY.shown(energy) for _, energy in lines], colour, level=True)
        panels.append(level_bars(f"energy [{ENERGY.unit}]", [label for label, _ in lines], bars, rows=rows))
        panels[-1].title = title
    return Chart(panels, (9.5, 1.0 + 0.26 * rows), columns=2, shares_x=True)


def _label(entry: EnergyEntry) -> str:
    """A drive that brakes takes energy in, and "driving" would say the opposite."""
    taken_back = entry.account == "supplied" and entry.energy < 0
    return f"{entry.part}: {'taken back' if taken_back else entry.label}"
