"""From an edit in the browser to the new plot, by the clock on the wall."""

import shutil
import tempfile
import time
from itertools import count
from pathlib import Path
from statistics import median

from benchmarks.commands import importing_scipy
from benchmarks.timing import ROOT, Row
from tests.live_page import BROWSER, browsing, laptop_page, serving

_WARM_UP, _EDITS = 12, 15
_PLOTTED = """() => new Promise(done => {
    document.querySelector('.js-plotly-plot').once('plotly_afterplot', () => done());
    window.edit();
})"""
_EDIT = """(input, text) => { window.edit = () => {
    input.value = text;
    for (const kind of ['input', 'change']) input.dispatchEvent(new Event(kind, {bubbles: true}));
}}"""


def live_edit():
    work = "an edit of the spindle's accumulator in the app, until its stop is plotted"
    if BROWSER is None:
        return Row(work, "", "skipped: no browser is installed", "", "1", None)
    with tempfile.TemporaryDirectory() as folder:
        for name in ("models", "scenarios"):
            shutil.copytree(ROOT / name, Path(folder, name))
        with serving(folder) as address, browsing() as browser:
            page, litres = laptop_page(browser, address), count(30)
            page.goto(f"{page.url}?file=scenarios/emergency_stop.toml")
            page.get_by_text("PASS: 3 of 3").wait_for()

            def edit():
                page.get_by_label("volume *", exact=True).evaluate(_EDIT, f"{next(litres)} l")
                page.wait_for_timeout(300)
                started = time.perf_counter()
                page.evaluate(_PLOTTED)
                return time.perf_counter() - started

            for _ in range(_WARM_UP):
                edit()
            we, they = map(median, zip(*((edit(), importing_scipy()) for _ in range(_EDITS)), strict=True))
    against = f"{they:.2f} s to import `scipy.integrate`"
    return Row(work, f"{we:.2f} s", against, f"{we / they:.2f} times as long", "1", we < they)
