"""The printed equations are the textbook's, and they follow the code."""

import pytest
import sympy as sp

import hydnet
from hydnet.parts import Restrictor
from hydnet.report.equations.sheet import equation_sheet
from hydnet.units import Number
from tests.support import CASES, ROOT, case, command


def test_laws_come_out_as_the_textbook_has_them():
    laws = {section.name: dict(section.equations) for section in equation_sheet(case("round_pad")).laws}
    diameter, length, viscosity, radius, recess = sp.symbols("diameter length viscosity radius recess_radius")
    assert list(laws["capillary_conductance"].values()) == [sp.pi * diameter**4 / (128 * viscosity * length)]
    area = next(iter(laws["circular_pad"].values()))
    assert sp.simplify(area - sp.pi * (radius**2 - recess**2) / (2 * sp.log(radius / recess))) == 0


def test_a_part_of_the_users_own_is_printed_too():
    class CubicLeak(Restrictor, abstract=True):
        """Its flow goes with the cube of the drop."""

        size: Number

        def flow_at(self, eq, inlet, outlet, oil):
            return self.size * (inlet - outlet) ** 3

    model = case("round_pad", {"leak": CubicLeak(inlet="line", outlet="tank", size=1e-25)})
    [section] = (section for section in equation_sheet(model).parts if section.name == "leak")
    assert section.about == "Its flow goes with the cube of the drop."
    assert section.equations == [(sp.Symbol("flow(t)"), sp.Symbol("size") * sp.Symbol("line.pressure(t)") ** 3)]
    assert hydnet.steady(model)["leak.flow"] == pytest.approx(1e-25 * 30e5**3)


def test_text_latex_and_json():
    assert "pi*diameter**4/(128*length*viscosity)" in command("equations", CASES / "round_pad.toml").out
    latex = command("equations --latex", CASES / "round_pad.toml").out
    assert r"\frac{\pi \cdot \text{diameter}^{4}}" in latex
    assert latex.count("{") == latex.count("}")
    data = command("equations --json", ROOT / "models" / "grinding_spindle.toml").json
    assert "pm_regulated_flow" in next(part for part in data["parts"] if part["name"] == "front")["laws"]
