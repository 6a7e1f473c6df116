from collections.abc import Mapping
from contextlib import suppress
from typing import Annotated, Any

from pydantic import Field

from hydnet import units
from hydnet.laws.maths import Scalar, maximum, minimum
from hydnet.parts.base import Equations, KeyFault, Part
from hydnet.parts.base.corrections import lasting
from hydnet.parts.base.state import Role
from hydnet.parts.base.symbols import Symbol
from hydnet.tables.fields import Mark
from hydnet.units import NUMBER, SHARE, Kind, Time, difference_of
from hydnet.units.doubts import Usual
from hydnet.units.kind import KindBy

_KINDS = (
    *(units.PRESSURE, units.FLOW, units.SHAFT_SPEED, units.VELOCITY, units.TEMPERATURE, units.LENGTH, units.ANGLE),
    *(kind for kind in vars(units).values() if isinstance(kind, Kind)),
)
"""Those that a signal or a parameter may have. The first that can read a text is taken."""


def _kind_of(*typed: Any) -> Kind:
    """Which signal or parameter is meant is known only to the model, so the unit tells."""
    texts = [
        each for each in typed if isinstance(each, str) and not each.strip().replace(".", "").lstrip("-").isdigit()
    ]
    for text in texts:
        shown = [
            kind
            for kind in _KINDS
            if kind.unit and text.endswith(f" {kind.unit}") and kind is not units.TEMPERATURE_RISE
        ]
        for kind in (*shown, *_KINDS):
            with suppress(ValueError):
                kind.parse(text)
                return kind
    return NUMBER


def _signal_kind(keys: Mapping[str, Any]) -> Kind:
    return keys.get("signal_kind", NUMBER)


def _band_kind(keys: Mapping[str, Any]) -> Kind:
    return difference_of(_signal_kind(keys))


def _output_kind(keys: Mapping[str, Any]) -> Kind:
    return keys.get("output_kind", NUMBER)


_ANY_SIZE = Usual()
"""A band may be far wider or narrower than its signal ever is."""
_Output = Annotated[float, KindBy(_output_kind)]


class Controller(Part):
    """A PI loop from any signal to any parameter that can change in a run. It acts in steady states too.

    The output moves towards its second limit while the signal is below the set-point, and does not wind up. Without
    an integral time, it lies midway between its limits at the set-point.
    """

    circuit_symbol = Symbol("M-10 -8H10V8H-10ZM-7 5H-4V0L7 -5")
    assumed_by_default = ("time_constant",)

    signal_kind: Annotated[Any, Mark.NO_PARAMETER] = Field(NUMBER, exclude=True, repr=False)
    output_kind: Annotated[Any, Mark.NO_PARAMETER] = Field(NUMBER, exclude=True, repr=False)
    has_typed_set_point: Annotated[bool, Mark.NO_PARAMETER] = Field(False, exclude=True, repr=False)

    signal: str = Field(description="that it measures")
    set_point: Annotated[float, KindBy(_signal_kind)] = Field(description="of that signal")
    parameter: str = Field(description="that it leads; the value written there is where it starts")
    output: tuple[_Output, _Output] = Field(description="the two limits of that parameter")
    proportional_band: Annotated[float, KindBy(_band_kind), _ANY_SIZE] = Field(
        gt=0, description="the error that spans them"
    )
    integral_time: Time | None = Field(None, gt=0, description="in which a lasting error adds as much again")
    time_constant: Time = Field(0.01, gt=0, description="lag with which the parameter follows")

    @classmethod
    def prepare(cls, keys: dict[str, Any]) -> dict[str, Any]:
        output = keys.get("output")
        limits = output if isinstance(output, list | tuple) else ()
        signal_kind = _kind_of(keys.get("set_point"), keys.get("proportional_band"))
        return keys | {"signal_kind": signal_kind, "output_kind": _kind_of(*limits)}

    def check(self) -> None:
        if self.output[0] == self.output[1]:
            raise KeyFault("output", "its two limits are the same; set them apart")
        self.derive(has_typed_set_point=self.signal_kind is not NUMBER or self.is_typed("set_point"))

    def is_typed(self, key: str) -> bool:
        """Whether a key is given as text, and not as numbers in SI."""
        given = self._given.get(key)
        return any(isinstance(each, str) for each in (given if isinstance(given, list | tuple) else [given]))

    def start(self, eq: Equations, written: Scalar) -> Scalar:
        """Returns its output, which the other parts need before it has its signal."""
        first, second = self.output
        share = eq.state(
            "share", SHARE, scale=1.0, rest=_clipped((written - first) / (second - first)), role=Role.CONTROL
        )
        eq.ledger.outputs.append(share)
        return first + share.value * (second - first)

    def equations(self, eq: Equations) -> None:
        [share] = (each for each in eq.ledger.outputs if each.name == f"{eq.name}.share")
        error = (self.set_point - eq.forward_reference("signal")) / self.proportional_band
        if self.integral_time is None:
            wanted = 0.5 + error
        else:
            integral = eq.state("integral", SHARE, scale=1.0, rest=share.rest, role=Role.CONTROL)
            wanted = integral.value + error
            # It follows the limited output. Between the limits that integrates the error; at one, it cannot wind up.
            integral.rate = (_clipped(wanted) - integral.value) / self.integral_time
        share.rate = (_clipped(wanted) - share.value) / self.time_constant
        eq.define("share_rate", share.rate)

        first, second = self.output
        eq.signal("output", first + share.value * (second - first), self.output_kind)
        excess = maximum(wanted - 1, -wanted) - 1e-6
        text = "its output is at a limit, so it does not hold its set-point"
        eq.warn(excess, text, build_up=lasting(excess, self.integral_time if self.integral_time is not None else 1.0))


def _clipped(share: Scalar) -> Scalar:
    return minimum(maximum(share, 0.0), 1.0)
