"""The blocks of a report within the page, where each chart can be zoomed and lies over the one before."""

from itertools import groupby

from nicegui import ui

from hydnet.report.charts.chart import Chart
from hydnet.report.charts.plotly import plotly_figure
from hydnet.report.colours import MOTION
from hydnet.report.page import Block, fragment


class Plot(ui.plotly):
    def __init__(self) -> None:
        super().__init__({"data": [], "layout": {}})
        self.classes("w-full").on("plotly_afterplot", self._appeared, [])
        self._chart: Chart | None = None
        self._has_appeared, self._time = False, list[float]()

    def show(self, chart: Chart) -> None:
        self.update_figure(plotly_figure(chart, self._chart))
        self._chart = chart

    def mark_time(self, *time: float) -> None:
        """With a line through all panels, which is moved without sending the curves again."""
        self._time = list(time)
        if self._has_appeared:
            line = {"type": "line", "yref": "paper", "y0": 0, "y1": 1, "line": {"color": MOTION, "width": 1}}
            lines = [line | {"x0": each, "x1": each} for each in time]
            self.run_plot_method("relayout", {"shapes": [*self.figure["layout"]["shapes"], *lines]})

    def _appeared(self) -> None:
        is_first, self._has_appeared = not self._has_appeared, True
        if is_first and self._time:
            self.mark_time(*self._time)


class Blocks:
    """Its elements stay for as long as they can, and with them the zoom of each plot."""

    def __init__(self) -> None:
        self._column = ui.column().classes("w-full gap-0")
        self._elements: list[Plot | ui.html] = []

    def show(self, blocks: list[Block]) -> None:
        pieces: list[Chart | str] = []
        for is_chart, group in groupby(blocks, lambda block: block["sort"] == "chart"):
            if is_chart:
                captioned = ((each["chart"], fragment([{"sort": "text", "text": each["caption"]}])) for each in group)
                pieces += [piece for pair in captioned for piece in pair]
            else:
                pieces.append(fragment(list(group)))
        if [isinstance(each, Plot) for each in self._elements] != [isinstance(each, Chart) for each in pieces]:
            with self._column.clear():
                # The templates have escaped all text.
                self._elements = [Plot() if isinstance(each, Chart) else ui.html(sanitize=False) for each in pieces]
        for element, piece in zip(self._elements, pieces, strict=True):
            if isinstance(element, Plot) and isinstance(piece, Chart):
                element.show(piece)
            elif isinstance(element, ui.html) and isinstance(piece, str):
                element.classes("w-full").set_content(piece)
