"""What all tabs share."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Protocol

from nicegui import ui

from hydnet.app.blocks import Blocks
from hydnet.app.session import Session
from hydnet.app.worker import Progress
from hydnet.network.model import Model
from hydnet.report.inputs import add_inputs
from hydnet.report.page import Page


@dataclass(frozen=True)
class Answer:
    """What a tab shows, the whole report for it, and the library's own result."""

    page: Page
    report: Callable[[], Page]
    found: Any = None


class Host(Protocol):
    """The page that a tab lies in."""

    session: Session

    def rerun(self, view: "View") -> None: ...

    def set_in_model(self, name: str, text: str) -> None: ...


class View:
    """`revision` is that of the files which its `answer` is to, and None once its own `settings` have counted up."""

    title: ClassVar[str]
    waits_to_be_asked: ClassVar[bool] = False
    """Whether it takes too long to run after every edit."""

    def __init__(self, host: Host) -> None:
        self.host = host
        self.answer: Answer | None = None
        self.revision: int | None = None
        self.settings = 0
        self.build_controls()
        with ui.column().classes("w-full gap-0 results") as self.results:
            self.build_results()

    def build_controls(self) -> None:
        pass

    def build_results(self) -> None:
        self._blocks = Blocks()

    def offer(self, loaded: Any) -> None:
        """Fill its controls from the file, each time that this has been loaded."""

    def work(self, loaded: Any, progress: Progress) -> Answer:
        """In the worker's thread."""
        raise NotImplementedError

    def show(self, answer: Answer) -> None:
        self._blocks.show(answer.page.blocks)


def model_in(loaded: Any) -> Model:
    return loaded if isinstance(loaded, Model) else loaded.model


def with_inputs(page: Page, model: Model) -> Callable[[], Page]:
    def report() -> Page:
        whole = replace(page, files=list(page.files), changes=list(page.changes), blocks=list(page.blocks))
        add_inputs(whole, model)
        return whole

    return report
