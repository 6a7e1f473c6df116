"""A self-contained HTML page, put together from blocks. All text is escaped."""

from base64 import b64encode
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from matplotlib.figure import Figure

from hydnet import __version__
from hydnet.report.figures import svg
from hydnet.report.text import Tone


@dataclass
class Page:
    """Add blocks in reading order, then take `html`."""

    title: str
    subtitle: str = ""
    _blocks: list[dict[str, Any]] = field(default_factory=list)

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

    def figure(self, figure: Figure, caption: str) -> None:
        self._add("figure", image=b64encode(svg(figure)).decode("ascii"), caption=caption)

    def cards(self, cards: Iterable[tuple[str, str, Sequence[tuple[str, str, bool]], str]]) -> None:
        """Small tables side by side. Each is a title, a subtitle, rows of (key, value, is assumed), and a note."""
        self._add("cards", cards=list(cards))

    def html(self) -> str:
        environment = Environment(
            loader=PackageLoader("hydnet.report"),
            autoescape=True,
            undefined=StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
        )
        template = environment.get_template("page.html")
        return template.render(title=self.title, subtitle=self.subtitle, blocks=self._blocks, version=__version__)

    def _add(self, sort: str, **content: Any) -> None:
        self._blocks.append({"sort": sort, **content})
