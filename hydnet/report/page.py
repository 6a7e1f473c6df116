"""A report as a list of blocks, which becomes a self-contained HTML page. All text is escaped."""

from base64 import b64encode
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from functools import cache
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from hydnet import __version__
from hydnet.report.charts.chart import Chart
from hydnet.report.text import Tone, typeset

Block = dict[str, Any]


@dataclass
class Page:
    """Add blocks in reading order, then take `html`. `files` are its inputs, and `changes` what differs from them."""

    title: str
    subtitle: str = ""
    files: list[str] = field(default_factory=list)
    changes: list[str] = field(default_factory=list)
    blocks: list[Block] = field(default_factory=list)

    def verdict(self, headline: str, reasons: Iterable[str], tone: Tone) -> None:
        self._add("verdict", headline=headline, reasons=list(reasons), tone=tone)

    def heading(self, text: str, minor: bool = False) -> None:
        self._add("heading", text=text, minor=minor)

    def text(self, text: str) -> None:
        self._add("text", text=text)

    def items(self, items: Iterable[str], warning: bool = False) -> None:
        if items := list(items):
            self._add("list", entries=items, warning=warning)

    def table(self, header: Sequence[str], rows: Iterable[Sequence[str]], numeric: Iterable[int] = ()) -> None:
        """Nothing, if there are no rows. The `numeric` columns are aligned right."""
        if rows := list(rows):
            self._add("table", header=header, rows=rows, numeric=set(numeric))

    def chart(self, chart: Chart, caption: str, name: str = "") -> None:
        """One with a `name` is among the `pictures` too."""
        self._add("chart", chart=chart, caption=caption, name=name)

    def drawing(self, svg: str, caption: str) -> None:
        """Nothing, if it is empty."""
        if svg:
            self._add("drawing", svg=svg, caption=caption)

    def cards(self, cards: Iterable[tuple[str, str, Sequence[tuple[str, str, bool]], str]]) -> None:
        """Small tables side by side. Each is a title, a subtitle, rows of (key, value, is assumed), and a note."""
        self._add("cards", cards=list(cards))

    def html(self) -> str:
        date = datetime.now().astimezone().strftime("%Y-%m-%d at %H:%M")
        return (
            _templates().get_template("page.html").render(page=self, blocks=self.blocks, date=date, version=__version__)
        )

    def pictures(self) -> dict[str, bytes]:
        """As PNG files, by name."""
        from hydnet.report.charts.figures import figure_of, png

        return {f"{block['name']}.png": png(figure_of(block["chart"])) for block in self.blocks if block.get("name")}

    def _add(self, sort: str, **content: Any) -> None:
        self.blocks.append({"sort": sort, **content})


def fragment(blocks: Sequence[Block]) -> str:
    """HTML for another page, which needs the `style` too."""
    return f'<div class="report">{_templates().get_template("blocks.html").render(blocks=blocks)}</div>'


def style() -> str:
    return _templates().get_template("blocks.css").render()


@cache
def _templates() -> Environment:
    environment = Environment(
        loader=PackageLoader("hydnet.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"typeset": typeset, "image": _image}
    return environment


def _image(block: Block) -> str:
    if block["sort"] == "drawing":
        content = block["svg"].encode("utf-8")
    else:
        from hydnet.report.charts.figures import figure_of, svg

        content = svg(figure_of(block["chart"]))
    return "data:image/svg+xml;base64," + b64encode(content).decode("ascii")
