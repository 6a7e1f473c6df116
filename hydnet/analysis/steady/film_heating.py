"""What it would change if the films followed their heat."""

from hydnet.analysis.state.films import FilmReader
from hydnet.analysis.state.machine_state import MachineState
from hydnet.analysis.steady.figures import bearing_figures, changes, steady_twin
from hydnet.errors import SolveError
from hydnet.facade import internals

_WORTH_SAYING = 0.1
_WORTH_SOLVING = 0.03
"""The loss of viscosity below which not even a bearing on PM regulators changes by so much."""
_NAMES = {"min_gap": "least gap", "flow": "flow", "stiffness": "stiffness"}


def film_heating_warnings(point: MachineState, is_steady: bool = True) -> list[str]:
    """Of a steady state, or of the one that the machine would settle to from this state."""
    system, model = point.system, internals(point.model)
    if not system.ledger.thinnings or FilmReader(system, point.setting).touching(point.states):
        return []
    if point.evaluate(system.kernel("thinnings", lambda: system.ledger.thinnings)).max() < _WORTH_SOLVING:
        return []
    try:
        cold = point if is_steady else steady_twin(point, model)
    except SolveError:
        return []
    left_out = "the films are taken at oil.temperature, but warm up; with oil.film_heating = true"
    try:
        warm = steady_twin(point, model.with_changes({"oil.film_heating": True}, is_by_user=False))
    except SolveError as error:
        return [f"{left_out}, {error.message}"]

    shares = changes(bearing_figures(cold), bearing_figures(warm))
    found = []
    for key, name in _NAMES.items():
        size, bearing = max(((abs(share), of) for (of, each), share in shares.items() if each == key), default=(0, ""))
        if size > _WORTH_SAYING:
            found.append(
                f"the {name} of {bearing} {'rises' if shares[bearing, key] > 0 else 'falls'} by {100 * size:.0f} %"
            )
    return [f"{left_out}, {' and '.join(found)}"] if found else []
