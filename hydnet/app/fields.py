"""One value in a form: its input, its error, and for a quantity its slider."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any

from nicegui import ui

from hydnet.app.keys import Key
from hydnet.app.session import typed
from hydnet.errors import InputError
from hydnet.files.toml import inline, parse_tables
from hydnet.report.text import typeset
from hydnet.units.numbers import split_number

_TYPING_PAUSE = 400
"""In ms. Enter, or leaving the field, does not wait for it."""
_DEGREES = 40.0


def text_of(value: Any) -> str:
    return "" if value is None else value if isinstance(value, str) else inline(typed(value))


def value_of(text: str, key: Key) -> Any:
    """None for an empty field. Only the syntax of TOML is read, so nothing is evaluated."""
    text = text.strip()
    if not text or key.name in ("title", "source"):
        return text or None
    if text[0] in "[{" or text in ("true", "false"):
        with suppress(InputError, KeyError):
            return typed(parse_tables(f"value = {text}")["value"])
    if key.sort == "list" and not key.help.endswith("three numbers"):
        return [typed(each.strip()) for each in text.split(",")]
    return typed(text)


def slid(text: str, position: float) -> str | None:
    """The slider spans a tenth to ten times a value, and 40 K to each side of a temperature."""
    try:
        number, unit = split_number(text)
    except ValueError:
        return None
    if unit.lstrip("°deg ") in ("C", "F", "K") or not number:
        value = number + position * (_DEGREES if number else 10.0)
    else:
        value = number * 10**position
    return f"{float(f'{value:.3g}'):.10g} {unit}".strip() if position else text


class Field:
    def __init__(
        self, key: Key, value: Any, on_change: Callable[[Any], None], label: str = "", offers: Sequence[str] = ()
    ) -> None:
        self._key, self._on_change, self._slider = key, on_change, None
        text, label = text_of(value), label or key.name + " *" * key.is_required
        self._anchor, self._is_sliding = text or key.default, False
        with ui.column().classes("field"):
            self.input: ui.select | ui.input
            if key.sort == "choice":
                choices = list(dict.fromkeys([*key.choices, *filter(None, [text])]))
                self.input = ui.select(choices, label=label, value=text or None, clearable=not key.is_required)
            else:
                self.input = ui.input(label, value=text, autocomplete=list(offers) or None)
                self.input.props(f"debounce={_TYPING_PAUSE} spellcheck=false")
                self.input.props["placeholder"] = "" if key.is_required else key.default
            self.input.props("dense outlined stack-label hide-bottom-space").on_value_change(self._changed)
            hint = [f"in {typeset(f'[{key.unit}]')[1:-1]}" * bool(key.unit), key.help]
            hint += (
                [f"{key.default} by default"] if key.sort == "choice" and key.default and not key.is_required else []
            )
            self.input.props["hint"] = "; ".join(filter(None, hint))
            if key.sort == "quantity":
                self._slider = ui.slider(min=-1, max=1, step=0.01, value=0, on_change=self._slid).props("dense")
                self._slider.set_visibility(slid(self._anchor, 1.0) is not None)

    def show_error(self, message: str) -> None:
        if (self.input.props.get("error-message") or "") != message:
            self.input.props.update({"error": bool(message), "error-message": message})
            self.input.update()

    def show_in_effect(self, value: Any) -> None:
        """Where a scenario's change is emptied, the model's own value counts again."""
        self.input.props["placeholder"] = text_of(value) or self._key.default * (not self._key.is_required)

    def _changed(self) -> None:
        text = self.input.value or ""
        if self._slider is not None and not self._is_sliding:
            self._anchor, self._is_sliding = text or self._key.default, True
            self._slider.set_value(0)
            self._slider.set_visibility(slid(self._anchor, 1.0) is not None)
            self._is_sliding = False
        self._on_change(value_of(text, self._key))

    def _slid(self) -> None:
        if not self._is_sliding and self._slider is not None and (text := slid(self._anchor, self._slider.value)):
            self._is_sliding = True
            self.input.set_value(text)
            self._is_sliding = False
