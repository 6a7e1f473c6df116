"""The tabs that take long: sizing one value, and a study file. And the one of a brief."""

import os
from functools import partial
from itertools import count
from typing import Any
from urllib.parse import quote

from nicegui import ui

from hydnet.app.views.view import Answer, View, model_in
from hydnet.app.worker import Progress
from hydnet.briefs.brief import MODEL_FILE
from hydnet.errors import InputError
from hydnet.facade import internals
from hydnet.files.briefs import design_files
from hydnet.files.output import write_files
from hydnet.network.model import Model
from hydnet.network.tables import PARAMETERS, references
from hydnet.parts import Accumulator
from hydnet.report.brief import design_report
from hydnet.report.studies.report import study_page, study_report
from hydnet.report.text import typeset
from hydnet.studies.kinds.size import SizeStudy

_LARGE_ACCUMULATOR = 20.0
"""In litres."""


class StudyView(View):
    title = "Study"
    waits_to_be_asked = True

    def build_controls(self) -> None:
        ui.button("Run the study", on_click=partial(self.host.rerun, self)).props("no-caps")

    def work(self, loaded: Any, progress: Progress) -> Answer:
        findings = loaded.run(progress=progress)
        return Answer(study_page(findings), partial(study_report, findings), findings)


class SizingView(StudyView):
    title = "Sizing"

    def build_controls(self) -> None:
        self._model: Model | None = None
        is_steady = self.host.session.sort == "model"
        aim = "the requirements hold in the steady state" if is_steady else "all checks of this scenario pass"
        ui.label(f"This finds the value at which {aim}.").classes("quiet")
        with ui.row().classes("controls"):
            self._goal = ui.select(["smallest", "largest"], value="smallest", label="find the").classes("narrow")
            self._name = ui.select([], label="value of", with_input=True, on_change=self._fill_bounds)
            self._bounds = [ui.input(label).classes("narrow") for label in ("between", "and")]
            self._require = ui.input("requirements, with ; between them", placeholder="pad.gap > 20 um; stable")
            self._require.set_visibility(is_steady)
            for control in (self._goal, self._name, *self._bounds, self._require):
                control.props("dense outlined").on_value_change(self._outdate)
            ui.button("Size it", on_click=partial(self.host.rerun, self)).props("no-caps")

    def build_results(self) -> None:
        self._use = ui.button(on_click=self._take_value).props("no-caps color=positive").classes("mt-2")
        self._use.set_visibility(False)
        super().build_results()

    def offer(self, loaded: Any) -> None:
        self._model = model = model_in(loaded)
        known = internals(model)
        names = [*(f"{PARAMETERS}.{name}" for _, name in references(known.tables)), *known.parameters]
        names = list(dict.fromkeys(names))
        if self._name.options != names:
            volumes = iter(_volumes(model))
            self._name.set_options(names, value=self._name.value if self._name.value in names else next(volumes, None))

    def work(self, loaded: Any, progress: Progress) -> Answer:
        if not self._name.value:
            raise InputError.at("", "choose the value that is to be sized")
        keys: dict[str, Any] = {self._goal.value: self._name.value, "between": [each.value for each in self._bounds]}
        if isinstance(loaded, Model):
            keys |= {"model": loaded, "require": [text for text in self._require.value.split(";") if text.strip()]}
        else:
            keys["scenarios"] = [loaded]
        return super().work(SizeStudy(title=f"Sizing of {self._name.value}", **keys), progress)

    def show(self, answer: Answer) -> None:
        super().show(answer)
        self._use.set_visibility(answer.found.passed)
        if answer.found.passed:
            self._use.set_text(typeset("Use {} = {}".format(*self._found())))

    def _found(self) -> tuple[str, str]:
        assert self.answer is not None
        findings = self.answer.found
        variable = findings.variables[0]
        return variable.label, variable.kind.format(findings.value, 10)

    def _take_value(self) -> None:
        if self.revision == self.host.session.revision:
            self.host.set_in_model(*self._found())

    def _fill_bounds(self) -> None:
        """An accumulator's are wide enough for one that fails to find one that passes."""
        if self._model is not None and (name := self._name.value):
            parameter = internals(self._model).parameter(name)
            kind, now = parameter.kind, parameter.kind.shown(parameter.value)
            bounds = (
                (now / 10, max(2 * now, _LARGE_ACCUMULATOR))
                if name in _volumes(self._model)
                else sorted((now / 2, 2 * now))
            )
            for field, value in zip(self._bounds, bounds, strict=True):
                field.set_value(f"{float(f'{value:.2g}'):g} {kind.unit}".strip())

    def _outdate(self) -> None:
        self.revision, self.settings = None, self.settings + 1


class DesignView(View):
    title = "Design"

    def build_controls(self) -> None:
        self._make = ui.button("Make the model, and open it", on_click=self._write).props("no-caps")
        self._make.set_visibility(False)

    def work(self, loaded: Any, progress: Progress) -> Answer:
        design = loaded.work_out()
        return Answer(design_report(loaded, design), partial(design_report, loaded, design), design)

    def show(self, answer: Answer) -> None:
        super().show(answer)
        self._make.set_visibility(bool(internals(answer.found).files))

    def _write(self) -> None:
        """Into a new folder beside the brief."""
        session = self.host.session
        if self.answer is None or self.revision != session.revision:
            ui.notify("The design is out of date, so no model is made.", type="warning")
            return
        folders = (session.path.with_name(session.path.stem + f"-{number}" * (number > 1)) for number in count(1))
        folder = next(folder for folder in folders if not os.path.lexists(folder))
        try:
            written = write_files(folder, design_files(self.answer.found))
        except InputError as error:
            ui.notify(str(error), type="negative")
            return
        scenario = next((path for path in written if path.name != MODEL_FILE), written[0])
        ui.navigate.to(f"/?file={quote(scenario.relative_to(session.folder).as_posix())}")


def _volumes(model: Model) -> list[str]:
    return [f"{name}.volume" for name, part in model.parts.items() if isinstance(part, Accumulator)]
