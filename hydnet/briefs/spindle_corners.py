"""A designed spindle on an ideal supply, simulated in one corner under every combination of its loads."""

from dataclasses import dataclass
from typing import Any, Self

from hydnet.analysis.linear.jacobians import linear_model
from hydnet.analysis.stability.stability import instability_warnings
from hydnet.analysis.steady.equilibrium import lift_warnings, steady_state
from hydnet.briefs.brief import model_of
from hydnet.briefs.spindle_builder import SpindleBuilder
from hydnet.briefs.spindle_keys import FACES, JOURNALS


@dataclass(frozen=True)
class CornerFigures:
    """`closings` are those of the journals and of the collar, and `worst` names the loads that leave the least gap.

    `stiffness` is that at the tool at standstill or at speed, whichever is less. `faults` are what must not be at all.
    """

    closings: tuple[float, float]
    worst: tuple[str, ...]
    stiffness: float
    flow: float
    friction_power: float
    rises: tuple[float, float]
    faults: list[str]
    warnings: list[str]

    @classmethod
    def of(cls, builder: SpindleBuilder, changes: dict[str, Any]) -> Self:
        """Raises SolveError if it does not float."""
        model = model_of(builder.on_ideal_supply()).with_changes(changes)
        turning = {
            names: steady_state(model.with_changes(builder.setting(names))) for names in builder.brief.combinations()
        }
        worst = min(turning, key=lambda names: turning[names]["spindle.min_gap"])
        still = model.with_changes({"spindle.speed": 0.0})
        resting = steady_state(still)
        points = [*turning.values(), resting, steady_state(still.with_changes(builder.setting(worst)))]

        def most(figure: Any, bearings: tuple[str, ...]) -> float:
            return max(figure(point, name) for point in points for name in bearings)

        def closing(point: Any, name: str) -> float:
            return model[f"{name}.gap"] - point[f"{name}.min_gap"]

        def rise(point: Any, name: str) -> float:
            return point[f"{name}.temperature_rise"]

        compliances = (
            linear_model(point, [f"tool.f{axis}"], [f"tool.{axis}"]).static_gain[0, 0]
            for point in (turning[()], resting)
            for axis in "yz"
        )
        unstable = [text for point in turning.values() for text in instability_warnings(point)]
        return cls(
            closings=(most(closing, JOURNALS), most(closing, FACES)),
            worst=worst,
            stiffness=1 / float(max(compliances)),
            flow=max(point["pump.flow"] for point in points),
            friction_power=sum(turning[()][f"{name}.friction_power"] for name in (*JOURNALS, *FACES)),
            rises=(most(rise, JOURNALS), most(rise, FACES)),
            faults=unstable[:1] + lift_warnings(resting.system, resting.setting.parameters, resting.states),
            warnings=turning[worst].range_warnings,
        )
