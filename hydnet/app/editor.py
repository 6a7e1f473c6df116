"""The page of one open file: forms on the left, and on the right what follows from them."""

import logging
import os
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from time import monotonic
from typing import Any

from nicegui import background_tasks, ui

from hydnet.app.session import Session, place_of
from hydnet.app.sidebar import Sidebar
from hydnet.app.views.machine import DrawingView, FrequencyView, SteadyView
from hydnet.app.views.run import RunView
from hydnet.app.views.studies import DesignView, SizingView, StudyView
from hydnet.app.views.view import View, model_in
from hydnet.app.worker import Dropped, Progress, Worker
from hydnet.errors import Fault, HydnetError, InputError
from hydnet.facade import internals
from hydnet.network.assembly import assemble

_OF_A_MODEL: list[type[View]] = [SteadyView, FrequencyView, SizingView, DrawingView]
_VIEWS: dict[str, list[type[View]]] = {
    "scenario": [RunView, *_OF_A_MODEL],
    "model": _OF_A_MODEL,
    "brief": [DesignView],
    "study": [StudyView],
}
_PATIENCE = 0.5
"""Seconds before work shows its progress."""
_CANCELLED = "Cancelled."


class Editor:
    def __init__(self, session: Session) -> None:
        self.session, self._worker, self._reporter = session, Worker(), Worker()
        self._started, self._trouble, self._warns_on_leaving = 0.0, "", False
        self._client = ui.context.client
        ui.page_title(f"{session.path.name} – hydnet")
        self._build_header()
        with ui.element().classes("desk"):
            with ui.column().classes("sidebar"):
                self._sidebar = Sidebar(session, self._update)
            with ui.column().classes("stage"):
                self._build_stage()
        ui.timer(0.2, self._show_status)
        ui.timer(1.0, self._follow_disk)
        self._client.on_delete(self._worker.cancel)
        self._update()

    def rerun(self, view: View) -> None:
        view.revision = None
        self._update(is_asked=True)

    def set_in_model(self, name: str, text: str) -> None:
        """By the dotted name of a parameter. The first tab then shows what comes of it."""
        model = self.session.model
        assert model is not None
        model.set(place_of(model.tables, name), text)
        self._sidebar.refresh(f"model.{name.partition('.')[0]}")
        self._tabs.set_value(next(iter(self._views)))
        self._update()

    def _build_header(self) -> None:
        with ui.row(wrap=False).classes("bar"):
            ui.button("hydnet", icon="folder_open", on_click=lambda: ui.navigate.to("/")).props(
                "flat no-caps color=white"
            )
            ui.label(self.session.path.relative_to(self.session.folder).as_posix()).classes("ellipsis")
            self._unsaved = ui.label("not saved").classes("unsaved")
            ui.space()
            actions = {
                "Reload": ("undo", self._reload),
                "Save": ("save", self._save),
                "Report": ("download", self._report),
            }
            self._buttons = {
                name: ui.button(name, icon=icon, on_click=action).props("flat no-caps color=white")
                for name, (icon, action) in actions.items()
            }

    def _build_stage(self) -> None:
        kinds = _VIEWS[self.session.sort]
        with ui.row(wrap=False).classes("w-full items-center"):
            with ui.tabs().props("dense no-caps align=left") as self._tabs:
                for kind in kinds:
                    ui.tab(kind.title)
            self._tabs.set_value(kinds[0].title)
            self._progress = ui.linear_progress(show_value=False, size="8px").props("instant-feedback").classes("w-32")
            self._cancel = ui.button("Cancel", on_click=self._cancelled).props("flat dense no-caps")
            self._again = ui.button("Run again", on_click=lambda: self.rerun(self._view)).props("flat dense no-caps")
        self._notice = ui.label().classes("notice")
        self._views: dict[str, View] = {}
        for kind in kinds:
            with ui.column().classes("w-full gap-1").bind_visibility_from(self._tabs, "value", value=kind.title):
                self._views[kind.title] = kind(self)
        self._tabs.on_value_change(lambda: self._update())

    @property
    def _view(self) -> View:
        return self._views[str(self._tabs.value)]

    def _update(self, is_asked: bool = False) -> None:
        """Load the files and, unless it is up to date or waits to be asked, work out the tab in view."""
        view = self._view
        if view.revision != self.session.revision:
            self._started, self._trouble = monotonic(), ""
            self._worker.cancel()
            background_tasks.create(self._work_out(view, is_asked or not view.waits_to_be_asked), context=self._client)
        self._show_status()

    async def _work_out(self, view: View, is_wanted: bool) -> None:
        revision, snapshot = self.session.revision, self.session.snapshot()
        faults: tuple[Fault, ...] = ()

        def load(_: Progress) -> Any:
            loaded = snapshot.load()
            if self.session.model and not isinstance(view, DrawingView):
                assemble(model_in(loaded))
            return loaded

        try:
            loaded = await self._worker.run(load)
            if self.session.model:
                self._sidebar.parameters = list(internals(model_in(loaded)).parameters)
            view.offer(loaded)
            self._sidebar.show_faults(())
            if is_wanted:
                settings = view.settings
                answer = await self._worker.run(lambda progress: view.work(loaded, progress))
                view.answer, view.revision = answer, revision if settings == view.settings else None
                view.show(answer)
        except Dropped:
            return
        except InputError as error:
            faults = error.faults
            self._trouble = "\n".join(str(replace(fault, file=Path(fault.file).name)) for fault in faults)
        except HydnetError as error:
            self._trouble = f"No solution was found: {error}"
        except Exception as error:
            logging.getLogger(__name__).exception("This is a fault in hydnet")
            view.revision, self._trouble = None, f"This is a fault in hydnet, not in your files: {error!r}"
        self._sidebar.show_faults(faults)
        self._show_status()

    def _show_status(self) -> None:
        """Whatever is not the answer to the files as they stand is greyed out, and says so."""
        session, view, share = self.session, self._view, self._worker.share
        is_current = view.revision == session.revision
        is_long = share is not None and monotonic() - self._started > _PATIENCE
        view.results.classes(
            replace="w-full gap-0 results" + ("" if is_current else " stale" if view.answer else " hidden")
        )
        self._progress.set_value(share or 0.0)
        for element in (self._progress, self._cancel):
            element.set_visibility(is_long or self._reporter.share is not None)
        self._again.set_visibility(not is_current and self._trouble == _CANCELLED and not view.waits_to_be_asked)
        is_idle = share is None and monotonic() - self._started > _PATIENCE
        stale = "The result below is out of date." * bool(view.answer and (is_long or is_idle or self._trouble))
        notice = (
            ""
            if is_current
            else "\n".join(filter(None, (self._trouble, stale, "Working …" * (is_long and not view.answer))))
        )
        self._notice.set_text(notice)
        self._notice.set_visibility(bool(notice))
        self._unsaved.set_visibility(session.is_edited)
        self._buttons["Save"].set_enabled(session.is_edited)
        self._buttons["Report"].set_enabled(is_current)
        if self._warns_on_leaving != session.is_edited:
            self._warns_on_leaving = session.is_edited
            self._client.run_javascript(f"window.onbeforeunload = {'() => true' if session.is_edited else 'null'}")

    def _cancelled(self) -> None:
        self._worker.cancel()
        self._reporter.cancel()
        self._trouble = _CANCELLED
        self._show_status()

    def _follow_disk(self) -> None:
        if self.session.follow_disk():
            self._sidebar.refresh()
            self._update()

    def _save(self) -> None:
        if self._attempt(self.session.save):
            ui.notify("Saved.", type="positive")
        self._show_status()

    def _reload(self) -> None:
        def reload() -> None:
            dialog.close()
            if self._attempt(self.session.reload):
                self._sidebar.refresh()
                self._update()

        with ui.dialog() as dialog, ui.card():
            ui.label("This reads the files again. Your edits since the last save will be lost.")
            with ui.row():
                ui.button("Discard my edits", on_click=reload).props("no-caps color=negative")
                ui.button("Keep them", on_click=dialog.close).props("flat no-caps")
        dialog.open() if self.session.is_edited else reload()

    async def _report(self) -> None:
        answer, is_edited, folder = self._view.answer, self.session.is_edited, self.session.folder

        def html(_: Progress) -> bytes:
            assert answer is not None
            page = answer.report()
            page.files = [os.path.relpath(file, folder) for file in page.files]
            page.changes += ["edits in the page that are not saved yet"] * is_edited
            return page.html().encode("utf-8")

        if self._view.revision == self.session.revision:
            with suppress(Dropped):
                ui.download.content(await self._reporter.run(html), f"{self.session.path.stem}.html", "text/html")

    @staticmethod
    def _attempt(action: Callable[[], None]) -> bool:
        try:
            action()
        except InputError as error:
            ui.notify(str(error), type="negative", multi_line=True, close_button=True, timeout=0)
            return False
        return True
