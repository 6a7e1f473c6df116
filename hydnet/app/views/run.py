"""A scenario in time, with the machine at any moment of it."""

from contextlib import suppress
from functools import cached_property, partial, reduce
from operator import or_
from typing import Any

import numpy as np
from nicegui import background_tasks, ui

from hydnet.analysis.transient.result import Result
from hydnet.analysis.transient.simulation import simulate
from hydnet.app.blocks import Blocks, Plot
from hydnet.app.views.view import Answer, View
from hydnet.app.worker import Dropped, Progress, Worker
from hydnet.errors import SolveError
from hydnet.facade import internals
from hydnet.report.drawing.scene import Ranges, Scene
from hydnet.report.drawing.sheets import machine_drawing
from hydnet.report.machine import STATE_NOTE
from hydnet.report.page import Page
from hydnet.report.run.plots import run_chart, time_unit
from hydnet.report.run.report import critical_moment, run_report
from hydnet.report.run.wording import check_rows, contact_rows, event_rows, tone_of, verdict
from hydnet.units import TIME

_WIDTH, _HEIGHT = 470.0, 170.0
_MOMENTS = 12
"""At so many, the scales of the drawing are found that hold for the whole run."""


class _Run:
    def __init__(self, result: Result) -> None:
        self.result, self.chart, self.details = result, run_chart(result), Page("")
        self.end = internals(result).solution.trajectory.end_time
        self.details.table(*check_rows(result), numeric=(2, 3))
        self.details.table(*event_rows(result), numeric=(0,))
        self.details.table(*contact_rows(result), numeric=(1, 2, 3))

    def drawing(self, time: float) -> str:
        state = internals(self.result.at(min(time, self.end)))
        return machine_drawing(Scene(state.model, state, self._ranges), _WIDTH, _HEIGHT)

    @cached_property
    def _ranges(self) -> Ranges:
        times = [*np.linspace(0, self.end, _MOMENTS).tolist(), critical_moment(self.result)[0]]
        scene = Scene(self.result.scenario.model)
        return reduce(or_, (scene.ranges_in(internals(self.result.at(time))) for time in times))


class RunView(View):
    title = "Run"

    def build_results(self) -> None:
        self._verdict, self._drawer, self._is_scrubbed = Blocks(), Worker(), False
        with ui.element().classes("run"):
            self._plot = Plot().on("plotly_click", self._clicked, ["points"])
            with ui.column().classes("gap-0"):
                with ui.row(wrap=False).classes("w-full items-center"):
                    self._clock = ui.label().classes("clock")
                    self._time = ui.slider(min=0, max=1, step=0.001, value=0, on_change=self._draw)
                    self._time.props('aria-label="time"').on("pointerdown", self._scrubbed).on(
                        "keydown", self._scrubbed
                    )
                # The canvas has escaped all text.
                self._drawing = ui.html(sanitize=False).classes("drawing")
                ui.label(STATE_NOTE).classes("quiet")
        self._details = Blocks()

    def work(self, loaded: Any, progress: Progress) -> Answer:
        page = Page("")
        try:
            result, stopped = simulate(loaded, progress=progress), []
        except SolveError as error:
            if error.partial is None:
                raise
            result, stopped = error.partial, [str(error)]
        internals(result).solution.read_everything()
        headline, reasons = verdict(result)
        page.verdict(headline, stopped + reasons, tone_of(result))
        page.items(result.warnings, warning=True)
        return Answer(page, partial(run_report, result), _Run(result))

    def show(self, answer: Answer) -> None:
        run: _Run = answer.found
        self._verdict.show(answer.page.blocks)
        self._plot.show(run.chart)
        self._details.show(run.details.blocks)
        self._drawing.classes("behind")
        before = self._time.value
        if not self._is_scrubbed:
            self._time.set_value(critical_moment(run.result)[0] / (run.end or 1.0))
        if self._time.value == before:
            self._draw()

    def _scrubbed(self) -> None:
        self._is_scrubbed = True

    def _clicked(self, click: Any) -> None:
        if self.answer is not None and (run := self.answer.found).end:
            self._scrubbed()
            self._time.set_value(
                float(np.clip(click.args["points"][0]["x"] * time_unit(run.result)[0] / run.end, 0, 1))
            )

    def _draw(self) -> None:
        async def draw(run: _Run, time: float) -> None:
            with suppress(Dropped):
                self._drawing.set_content(await self._drawer.run(lambda _: run.drawing(time)))
                self._drawing.classes(remove="behind")
                self._clock.set_text(f"at {TIME.format(time)}")
                self._plot.mark_time(time / time_unit(run.result)[0])

        if self.answer is not None:
            background_tasks.create(draw(self.answer.found, self._time.value * self.answer.found.end))
