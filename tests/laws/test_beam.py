"""The free beam and its reduction. Expected figures are closed forms, or those of `beam_theory`."""

from math import pi, sqrt, tau

import numpy as np
import pytest

from hydnet.laws.beam import Beam, Elements, Lump, Span, shear_coefficient
from hydnet.laws.beam_shapes import Station, reduce_beam
from tests.parts.mechanics import beam_theory as theory
from tests.parts.mechanics.beam_theory import DENSITY, POISSON, YOUNG


def steel(*spans, lumps=()):
    return Beam(0.0, tuple(Span(*span) for span in spans), lumps, YOUNG, POISSON, DENSITY)


def test_the_shear_coefficient_has_cowpers_limits():
    assert shear_coefficient(1.0, 0.0, 0.3) == pytest.approx(6 * 1.3 / (7 + 6 * 0.3))
    assert shear_coefficient(1.0, 0.9999, 0.3) == pytest.approx(2 * 1.3 / (4 + 3 * 0.3))


def test_a_slender_rod_has_the_frequencies_of_euler_and_bernoulli():
    reduced = reduce_beam(steel((2.0, 0.004, 0.0)), [], modes=3)
    sound = sqrt(YOUNG / DENSITY)
    roots = np.array([4.730041, 7.853205, 10.995608])
    assert reduced.bending.frequencies == pytest.approx((roots / 2.0) ** 2 * sound * 0.004 / 4, rel=2e-4)
    assert reduced.stretching.frequencies == pytest.approx([pi / 2.0 * sound], rel=1e-6)


def test_a_stubby_stepped_tube_with_a_disc_has_timoshenkos_frequencies():
    beam = steel((0.2, 0.12, 0.08), (0.3, 0.09, 0.0), lumps=(Lump(0.4, 12.0, 0.2, 0.11),))
    pieces = [("shaft", 0.2, 0.12, 0.08), ("shaft", 0.2, 0.09, 0), ("disc", 12.0, 0.2, 0.11), ("shaft", 0.1, 0.09, 0)]
    expected = theory.whirl_frequencies(pieces, speed=0.0, highest=8e3)[:3]
    assert reduce_beam(beam, [], modes=3).bending.frequencies / tau == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize("seed", range(8))
def test_one_mode_and_the_static_shapes_keep_the_compliance_of_any_shaft(seed):
    random = np.random.default_rng(seed)
    lengths, diameters = random.uniform(0.02, 0.3, 5), random.uniform(0.04, 0.15, 5)
    bores, steps = diameters * random.uniform(0, 0.8, 5), np.cumsum([0, *lengths])
    beam = steel(*zip(lengths, diameters, bores, strict=True))
    places = random.uniform(0, beam.length, 3)
    reduced = reduce_beam(beam, [Station(place) for place in places], modes=1)

    forces = theory.with_reactions(*places)
    lines = Elements(beam, places, longest=beam.length / 5).values_at(places) @ reduced.bending.shifts
    works = np.array([force for _, force in forces]) @ lines
    found = np.sum(works**2 / (beam.as_lump().mass * reduced.bending.frequencies**2))
    sections = zip(steps[:-1], steps[1:], diameters, bores, strict=True)
    assert found == pytest.approx(sum(theory.compliance(sections, forces)), rel=1e-3)


def test_stations_in_one_place_share_a_shape():
    beam = steel((0.5, 0.05, 0.0))
    reduced = reduce_beam(beam, [Station(0.2), Station(0.2), Station(0.2 + 1e-12), Station(0.4)], modes=2)
    assert len(reduced.bending.frequencies) == 4
