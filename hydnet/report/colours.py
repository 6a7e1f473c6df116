"""One set of colours for plots, drawings and pages."""

INK, MUTED, GRID, WHITE = "#1d2733", "#5f6b7a", "#e3e7ec", "#ffffff"
GOOD, BAD = "#1b7f4b", "#c0322b"
COLOURS = (
    *("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#6a5acd", "#7f7f7f"),
    *("#882255", "#999933", "#332288", "#44aa99", "#8c510a", "#ee8866", "#114455", "#aa44cc"),
)
"""The first after Okabe and Ito: they stay apart for colour-blind readers."""
OIL, MOTION = COLOURS[0], COLOURS[5]
PRESSURES = (
    "#f7fbff",
    "#e3eef9",
    "#cfe1f2",
    "#b5d4e9",
    "#93c4de",
    "#6daed5",
    "#4b97c9",
    "#2f7ebc",
    "#1864aa",
    "#0a4a90",
)
"""From low to high."""
