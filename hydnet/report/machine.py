"""The drawings of a machine, as sections of any report."""

from hydnet.analysis.state.machine_state import MachineState
from hydnet.network.model import Model
from hydnet.report.circuit.diagram import circuit_diagram
from hydnet.report.drawing.scene import Scene
from hydnet.report.drawing.sheets import machine_drawing
from hydnet.report.page import Page

STATE_NOTE = (
    "The orange lines show the motion, greatly enlarged, as is each journal's clearance. ε is the eccentricity over "
    "the clearance. On the lands, the colours show the pressure of a laminar film that is not being squeezed."
)


def add_machine(page: Page, model: Model) -> None:
    page.heading("The machine")
    caption = (
        "To scale, but the model does not give the thickness of a bearing, nor the dashed outline of a rigid body. "
        "Recesses are drawn too deep, and a journal's clearance too wide."
    )
    page.drawing(machine_drawing(Scene(model)), caption)
    page.heading("The circuit")
    page.drawing(circuit_diagram(model), "Oil runs down the page. Like branches are drawn once, with their count.")


def add_state(page: Page, state: MachineState, lead: str) -> None:
    page.drawing(machine_drawing(Scene(state.model, state)), f"{lead} {STATE_NOTE}")
