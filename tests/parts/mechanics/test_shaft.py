"""A shaft in a whole machine. Expected figures are closed forms, or those of `beam_theory`."""

from functools import cache
from math import exp, pi, tau

import numpy as np
import pytest

import hydnet
from hydnet.analysis.linear.transfer import Transfer
from hydnet.analysis.stability.stability import Stability
from hydnet.analysis.steady.equilibrium import steady_state
from hydnet.parts import Load, Oil, Pad, PressureSource, Shaft
from tests.parts.mechanics import beam_theory as theory
from tests.support import run

STEPPED = ((0.0, 0.25, 0.06, 0.03), (0.25, 0.5, 0.05, 0.0))
SUPPORTS, TIP, DISC = (0.05, 0.3), 0.5, (8.0, 0.12, 0.065)
ROTOR = [
    *[("shaft", 0.05, 0.06, 0.03), ("pin",), ("shaft", 0.2, 0.06, 0.03)],
    *[("shaft", 0.05, 0.05, 0.0), ("pin",), ("shaft", 0.2, 0.05, 0.0), ("disc", *DISC)],
]


def point(axis, along, **across):
    return [along if name == axis else across.get(name, 0.0) for name in "xyz"]


def pin(axis, place, direction):
    """Opposed pads, a thousand times stiffer than the shaft. A pad pushes at one point, and resists no tilt."""
    sizes = {"shape": "circular", "diameter": 0.3, "recess_diameter": 0.29, "recess_depth": 1e-5, "gap": 10e-6}
    feed = {"inlet": "line", "restrictor": {"type": "capillary", "diameter": 1e-3, "length": 2.5}}
    keys = {"body": "shaft", "position": point(axis, place), **sizes, **feed}
    return {
        f"pad_{direction}{round(place * 1e3)}{name}": Pad(normal=sign + direction, **keys)
        for sign, name in ("+a", "-b")
    }


def shaft(axis="x", sections=STEPPED, **keys):
    tables = [{"length": end - start, "diameter": diameter, "bore": bore} for start, end, diameter, bore in sections]
    free = [motion for name in "xyz" if name != axis for motion in (name, "r" + name)]
    return Shaft(**{"moves": "r" + axis, "start": 0.0, "sections": tables, "free": free} | keys)


def machine(body, load, supports=SUPPORTS, gravity="none"):
    axis = body.moves[-1]
    parts = {"shaft": body, "supply": PressureSource(node="line", pressure="200 bar")}
    parts["cut"] = Load(body="shaft", position=load)
    for direction in set("xyz") & set(body.free):
        for place in supports[-1:] if direction == axis else supports:
            parts |= pin(axis, place, direction)
    oil = Oil(viscosity="0.01 Pa*s", density=870.0, air_content=0.0)
    return hydnet.Model(parts, oil=oil, gravity=gravity)


@cache
def rotor(axis="x"):
    disc = dict(zip(("mass", "polar_inertia", "diametral_inertia"), DISC, strict=True), position=TIP)
    return machine(shaft(axis, discs=[disc]), point(axis, TIP))


def bending_compliance(model, force, shift):
    response = Transfer(steady_state(model), force, shift)
    return response.shaft_share * response.static_gain


def lowest_modes(model, count):
    return sorted(Stability(steady_state(model)).modes, key=lambda mode: mode.frequency)[:count]


class TestStatics:
    def test_the_tip_of_a_stepped_hollow_shaft_yields_by_bending_and_shear(self):
        bending, shear = theory.compliance(STEPPED, theory.with_reactions(TIP, *SUPPORTS))
        assert shear > 0.03 * bending
        assert bending_compliance(rotor(), "cut.fy", "cut.y") == pytest.approx(bending + shear, rel=1e-3)
        loaded = hydnet.steady(rotor().with_changes({"cut.fz": "100 N"}))
        assert loaded["cut.z"] == pytest.approx(100 * (bending + shear), rel=2e-3)
        assert [text for text in loaded.warnings if "overlaps" not in text] == []  # The pins are huge.

    def test_the_compliance_is_kept_wherever_a_load_is_put(self):
        moved = rotor().with_changes({"cut.position.x": "170 mm"})
        expected = sum(theory.compliance(STEPPED, theory.with_reactions(0.17, *SUPPORTS)))
        assert bending_compliance(moved, "cut.fy", "cut.y") == pytest.approx(expected, rel=1e-3)

    def test_a_stubby_shaft_sags_under_its_own_weight(self):
        body = shaft(sections=[(0.0, 0.4, 0.1, 0.0)], free=["z", "ry"], modes=1)
        sagging = hydnet.steady(machine(body, point("x", 0.2), supports=(0.0, 0.4), gravity="-z"))
        area, moment, shear = theory.properties(0.1)
        weight = theory.DENSITY * area * 9.80665
        expected = 5 * weight * 0.4**4 / (384 * theory.YOUNG * moment) + weight * 0.4**2 / (8 * shear)
        assert sagging["shaft.z"] - sagging["cut.z"] == pytest.approx(expected, rel=1e-4)

    def test_an_axial_force_at_the_rim_stretches_the_shaft_and_tilts_its_end(self):
        body = shaft(sections=[(0.0, 0.5, 0.05, 0.0)], free=["x", "y", "rz"], modes=1)
        model = machine(body, point("x", TIP, y=0.02))
        area, moment, shear = theory.properties(0.05)
        span, overhang = 0.25, 0.2
        tilt = (overhang + span / 3) / (theory.YOUNG * moment) + 1 / (shear * span)
        expected = overhang / (theory.YOUNG * area) + 0.02**2 * tilt
        assert bending_compliance(model, "cut.fx", "cut.x") == pytest.approx(expected, rel=1e-4)


class TestWhirl:
    @pytest.mark.parametrize(("axis", "speed"), [("x", 0.0), ("x", 600.0), ("x", -600.0), ("y", 600.0)])
    def test_its_modes_split_as_transfer_matrices_say(self, axis, speed):
        modes = lowest_modes(rotor(axis).with_changes({"shaft.speed": speed}), 4)
        backward, forward = (theory.whirl_frequencies(ROTOR, sense * abs(speed), 2e3)[:2] for sense in (-1, 1))
        expected = [backward[0], forward[0], backward[1], forward[1]]
        assert [mode.frequency for mode in modes] == pytest.approx(expected, rel=2e-3)
        if speed:
            assert forward[0] > 1.2 * backward[0]
            assert [mode.whirl for mode in modes] == ["backward", "forward"] * 2

    def test_a_bare_spinning_shaft_on_pins_meets_the_closed_form(self):
        """A half sine solves Timoshenko's equations, and leaves a quartic in the frequency."""
        speed, wave = 3000.0, pi / 0.4
        model = machine(shaft(sections=[(0.0, 0.4, 0.05, 0.0)], speed=speed), point("x", 0.2), supports=(0.0, 0.4))
        area, moment, shear = theory.properties(0.05)
        shifting = [-theory.DENSITY * area, 0, shear * wave**2]
        rotary = theory.DENSITY * moment
        tilting = [-rotary, 2 * rotary * speed, theory.YOUNG * moment * wave**2 + shear]
        roots = np.sort(np.abs(np.roots(np.polysub(np.polymul(shifting, tilting), [(shear * wave) ** 2]))))[:2] / tau
        found = [mode.frequency for mode in lowest_modes(model, 2)]
        assert found == pytest.approx(roots, rel=2e-3)
        assert np.diff(found) == pytest.approx(np.diff(roots), rel=0.01)

    def test_material_damping_drives_forward_whirl_above_the_critical_speed(self):
        """It damps the strain rate as seen from the shaft, whose sign turns where the shaft overtakes its whirl."""
        critical = 1000.0
        for _ in range(6):
            critical = tau * theory.whirl_frequencies(ROTOR, critical, 2e3)[0]
        for share, stable in ((0.9, True), (1.1, False)):
            model = rotor().with_changes({"shaft.speed": share * critical, "shaft.damping_ratio": "5 %"})
            assert Stability(steady_state(model)).stable == stable


class TestInTime:
    def test_a_load_step_rings_down_at_the_first_frequency_with_the_stated_damping(self):
        [first] = theory.whirl_frequencies(ROTOR, 0.0, 300.0)
        [free] = theory.whirl_frequencies([piece for piece in ROTOR if piece != ("pin",)], 0.0, 600.0)
        model = rotor().with_changes({"shaft.damping_ratio": "10 %"})
        result = run(model, 8 / first, events=[{"at": 0.0, "set": {"cut.fy": "100 N"}}], solver={"method": "Radau"})
        static = hydnet.steady(model.with_changes({"cut.fy": "100 N"}))["cut.y"]
        early, late = (result.at(turns / first)["cut.y"] - static for turns in (2, 7))
        assert late / early == pytest.approx(exp(-5 * tau * 0.1 * first / free), rel=0.02)

    def test_a_turning_shaft_accounts_for_its_energy(self):
        """Its own lines must balance by themselves, for the pump's are a million times larger."""
        model = rotor().with_changes({"shaft.speed": 600.0, "shaft.damping_ratio": "10 %"})
        result = run(model, "0.05 s", events=[{"at": 0.0, "set": {"cut.fy": "100 N"}}], solver={"method": "Radau"})
        energy = {entry.label: entry.energy for entry in result.energy if entry.part in ("shaft", "cut")}
        friction = sum(entry.energy for entry in result.energy if entry.label == "friction")
        supplied = energy["load"] + energy["holding its speed"] - friction
        assert supplied == pytest.approx(energy["strain"] + energy["motion"] + energy["material damping"], rel=5e-3)
        assert energy["material damping"] > 0.3 * energy["load"]
        assert result.balance.energy < 1e-6

    def test_a_load_that_an_event_moves_is_warned_of(self):
        result = run(rotor(), "1 ms", events=[{"at": 0.0, "set": {"cut.position.x": "480 mm"}}])
        assert "acts 20 mm from the nearest station" in " ".join(result.warnings)


class TestBadInput:
    @pytest.mark.parametrize(
        ("keys", "message"),
        [
            ({"mass": "10 kg"}, "mass: follows from the shaft's sections and discs"),
            ({"sections": []}, "sections: needs at least one"),
            ({"sections": [(0.0, 0.1, 0.05, 0.05)]}, "sections.1.bore: leaves no wall"),
            ({"moves": "x"}, "moves: 'x' is not known here"),
            ({"free": ["y", "z", "ry"]}, "give y and rz, or neither"),
            ({"stations": ["-1 mm"]}, "stations: -1 mm is off the shaft, which runs from x = 0 mm to 500 mm"),
            ({"discs": [{"position": 0.6, "diameter": 0.2, "width": 0.02}]}, "discs.1.position: 600 mm is off"),
            ({"discs": [{"position": 0.1, "diameter": 0.05, "width": 0.02}]}, "must be above the shaft's 60 mm"),
            ({"discs": [{"position": 0.1, "diameter": 0.2}]}, "discs.1.width: is missing"),
            ({"discs": [{"position": 0.1, "mass": 5.0}]}, "discs.1.polar_inertia: is missing"),
            ({"discs": [{"position": 0, "mass": 5, "polar_inertia": 1, "diametral_inertia": 0.2}]}, "less than any"),
        ],
    )
    def test_a_fault_names_its_key(self, keys, message):
        with pytest.raises(hydnet.InputError, match=message):
            shaft(**keys)

    def test_a_bearing_or_load_off_the_shaft_is_refused(self):
        with pytest.raises(hydnet.InputError) as refusal:
            machine(shaft(free=["y", "rz"]), point("x", 0.55), supports=(-0.01, 0.3))
        keys = {fault.key for fault in refusal.value.faults}
        assert keys == {"cut.position", "pad_y-10a.position", "pad_y-10b.position"}

    def test_a_journal_that_overhangs_an_end_is_warned_of(self):
        journal = {"type": "journal_bearing", "body": "shaft", "from": "line", "position": [0.01, 0, 0], "gap": 30e-6}
        journal |= {"diameter": 0.06, "length": 0.06, "land": 0.005, "pockets": 4, "pocket_angle": 1.0}
        journal |= {"recess_depth": 1e-3, "restrictor": {"type": "capillary", "diameter": 1e-3, "length": 2.5}}
        model = machine(shaft(free=["y", "rz"]), point("x", TIP)).with_changes({"journal": journal})
        assert "reaches 20 mm beyond its end" in " ".join(hydnet.steady(model).warnings)
