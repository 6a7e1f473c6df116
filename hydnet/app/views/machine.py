"""The tabs that need a model alone: its drawings, its steady state and its frequency response."""

from functools import partial
from typing import Any

from nicegui import ui

from hydnet.analysis.linear.transfer import Transfer
from hydnet.analysis.stability.stability import Stability
from hydnet.analysis.steady.equilibrium import steady_state
from hydnet.analysis.steady.operating_point import steady
from hydnet.app.views.view import Answer, View, model_in, with_inputs
from hydnet.app.worker import Progress
from hydnet.facade import internals
from hydnet.network.assembly import assemble
from hydnet.network.model import Model
from hydnet.parts import Load
from hydnet.report.linear.report import stability_page, transfer_page
from hydnet.report.machine import add_machine
from hydnet.report.page import Page
from hydnet.report.steady.report import add_steady, steady_report


class DrawingView(View):
    title = "Drawings"

    def work(self, loaded: Any, progress: Progress) -> Answer:
        model, page = model_in(loaded), Page("")
        page.items(internals(model).warnings, warning=True)
        add_machine(page, model)
        return Answer(page, with_inputs(Page("Drawings", model.title), model))


class SteadyView(View):
    title = "Steady state"

    def work(self, loaded: Any, progress: Progress) -> Answer:
        point, page = steady(model_in(loaded)), Page("")
        add_steady(page, point)
        return Answer(page, partial(steady_report, point))


class FrequencyView(View):
    title = "Frequency response"

    def build_controls(self) -> None:
        self._is_offering = False
        with ui.row().classes("controls"):
            self._input, self._output = (
                ui.select([], label=label, with_input=True, on_change=self._chosen).props("dense outlined")
                for label in ("what varies", "what responds")
            )

    def offer(self, loaded: Any) -> None:
        model, self._is_offering = model_in(loaded), True
        parameters = [name for name, each in internals(model).parameters.items() if each.live]
        choices = zip(
            (self._input, self._output), (parameters, assemble(model).signals_in_time), _usual(model), strict=True
        )
        for select, names, usual in choices:
            if select.options != names:
                select.set_options(names, value=select.value if select.value in names else usual)
        self._is_offering = False

    def work(self, loaded: Any, progress: Progress) -> Answer:
        point = steady_state(model_in(loaded))
        if self._input.value and self._output.value:
            page = transfer_page(Transfer(point, self._input.value, self._output.value))
        else:
            page = stability_page(point, Stability(point))
        return Answer(page, with_inputs(page, point.model))

    def _chosen(self) -> None:
        if not self._is_offering:
            self.host.rerun(self)


def _usual(model: Model) -> tuple[str | None, str | None]:
    """The compliance at the first load, in the free direction in which that pushes hardest."""
    for name, load in ((name, part) for name, part in model.parts.items() if isinstance(part, Load)):
        if free := [axis for axis in "zyx" if axis in getattr(model.parts[load.body], "free", ())]:
            axis = max(free, key=lambda axis: abs(getattr(load, f"f{axis}")))
            return f"{name}.f{axis}", f"{name}.{axis}"
    return None, None
