"""A designed bearing, simulated by the full laws: what its model will show, and how far it falls short."""

from dataclasses import dataclass

from hydnet.analysis.state.machine_state import MachineState
from hydnet.analysis.steady.equilibrium import steady_state
from hydnet.analysis.steady.figures import FIGURES, bearing_figures
from hydnet.analysis.steady.film_heating import film_heating_warnings
from hydnet.briefs.brief import model_of
from hydnet.briefs.model_builder import DISPLACEMENT_MARGIN, ModelBuilder
from hydnet.design.bearings import Bearing
from hydnet.design.calculation import face_writers
from hydnet.design.sheet import SheetWriter
from hydnet.laws.corrections import NEGLIGIBLE
from hydnet.units import GAP, STIFFNESS

_SYMBOLS = {"min_gap": "h_n", "pressure": "p_n", "flow": "Q_n", "friction_power": "P_n"}
_STIFFNESS_MARGIN = 0.98


@dataclass(frozen=True)
class Simulated:
    """In the nominal state. `displacement` is how far the worst case closes the least gap."""

    bearing: Bearing
    nominal: MachineState
    displacement: float
    stiffness: float

    @classmethod
    def of(cls, builder: ModelBuilder, worst: tuple[str, ...]) -> "Simulated":
        """Raises SolveError if it does not float."""
        model, bearing = model_of(builder.model()), builder.bearing
        nominal, loaded = steady_state(model), steady_state(model.with_changes(builder.setting(worst)))
        figures = bearing_figures(nominal)
        stiffness = min(sum(figures[face.name, "stiffness"] for face in axis.faces) for axis in bearing.axes)
        return cls(bearing, nominal, bearing.task.gap - loaded[f"{builder.brief.body}.min_gap"], stiffness)

    @property
    def shortfalls(self) -> tuple[float, float]:
        """By what factors it gives too much under load, and is too soft; 1 where it does not."""
        task = self.bearing.task
        gives, wanted = self.displacement / task.allowed_displacement, (task.stiffness or 0.0) / self.stiffness
        return gives if gives > DISPLACEMENT_MARGIN else 1.0, wanted if wanted * _STIFFNESS_MARGIN > 1 else 1.0

    def explain(self, writer: SheetWriter) -> None:
        task, figures = self.bearing.task, bearing_figures(self.nominal)
        writer.section("Its model, simulated by the full laws")
        for own, face in zip(face_writers(writer, self.bearing), self.bearing.faces, strict=True):
            for key, symbol in _SYMBOLS.items():
                own.found(
                    f"simulated_{key}", f"{symbol}#", "in the nominal state", figures[face.name, key], FIGURES[key]
                )
            if abs((gap := figures[face.name, "min_gap"]) / task.gap - 1) > NEGLIGIBLE:
                writer.warn(f"{face.name} floats at {GAP.format(gap, 3)} in its model; trim its restrictors there")
        writer.found("simulated_stiffness", "k_n", "in the softest direction", self.stiffness, STIFFNESS)
        writer.found("simulated_displacement", "e_n", "of the least gap, in the worst case", self.displacement, GAP)
        writer.at_most("simulated_displacement", DISPLACEMENT_MARGIN * task.allowed_displacement)
        if task.stiffness:
            writer.at_least("simulated_stiffness", _STIFFNESS_MARGIN * task.stiffness)
        for warning in self.nominal.range_warnings + film_heating_warnings(self.nominal):
            writer.warn(warning)
