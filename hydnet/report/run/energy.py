"""Where the energy of a run came from and where it went."""

from matplotlib.figure import Figure

from hydnet.analysis.transient.energy import EnergyEntry
from hydnet.analysis.transient.result import Result
from hydnet.report.figures import COLOURS, INK, axis_label, new_figure, plain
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
    page.figure(_plot(sources, sinks), f"{ENERGY.format(total)} in all, part by part.")
    rows = [
        [entry.part, entry.label, _WORDS[entry.account][side], ENERGY.format(energy), f"{energy / total:.1%}"]
        for side, entries in enumerate((sources, sinks))
        for entry, energy in entries
        if energy > 1e-4 * total
    ]
    page.table(["part", "through", "was", "energy", "share"], rows, numeric=(3, 4))
    errors = f"energy to {result.balance.energy:.0e} and oil to {result.balance.oil:.0e}"
    page.text(f"Lines below 0.01 % are left out. The solution balances {errors} of all that moved.")


def _plot(sources: list[tuple[EnergyEntry, float]], sinks: list[tuple[EnergyEntry, float]]) -> Figure:
    bars = min(max(len(sources), len(sinks), 2), _MOST_BARS)
    figure, panels = new_figure(1, 2, size=(9.5, 1.0 + 0.26 * bars), sharex=True)
    for axes, title, entries, colour in zip(panels, ("came from", "went to"), (sources, sinks), COLOURS, strict=False):
        lines = [(_label(entry), energy) for entry, energy in entries]
        if len(lines) > _MOST_BARS:
            lines[_MOST_BARS - 1 :] = [("all others", sum(energy for _, energy in lines[_MOST_BARS - 1 :]))]
        places = range(len(lines))
        axes.barh(places, [ENERGY.shown(energy) for _, energy in lines], color=colour, height=0.7)
        axes.set_yticks(places, [plain(label) for label, _ in lines])
        axes.set_ylim(bars - 0.5, -0.5)
        axes.grid(False, axis="y")
        axes.set_title(title, fontsize=10, color=INK, loc="left")
        axes.set_xlabel(axis_label("energy", ENERGY))
    return figure


def _label(entry: EnergyEntry) -> str:
    """A drive that brakes takes energy in, and "driving" would say the opposite."""
    taken_back = entry.account == "supplied" and entry.energy < 0
    return f"{entry.part}: {'taken back' if taken_back else entry.label}"
