"""Expected values are worked out by hand from the units' definitions (NIST SP 811), or come from pint's own tables."""

import math
import random
import re

import pint
import pytest

from hydnet import units as u
from hydnet.units.spelling import measure

RPM, INCH, LBF, PSI, GALLON = math.tau / 60, 0.0254, 4.4482216152605, 6894.757293168, 3.785411784e-3
KINDS = [kind for kind in vars(u).values() if isinstance(kind, u.Kind) and kind is not u.TRUTH]

SPELLINGS = [
    (u.PRESSURE, 1.5e5, "1,5 bar|1.5bar|1.5 Bar|0,15 MPa|150 kPa|1500 hPa|1.5 barg|1.5 bar(g)|1,5 barü|0.15 N/mm²"),
    (u.PRESSURE, 1.5e5, "2.51325 bar abs|2.51325 bar(a)|2.51325 bara|1.5e5 Pa|1,5·10⁵ Pa|1.5 x 10^5 N/m2"),
    (u.PRESSURE, 1500 * PSI, "1500 psi|1,500.0 psi|1500 PSIG|1.5 ksi|1500 lb/in²|1500 lbf/sq in|1500 lbs/sq. in."),
    (u.PRESSURE, 98066.5, "1 kgf/cm²|1 kg/cm2|1 kp/cm^2"),
    (u.PRESSURE_DROP, 5 * PSI, "5 psi|5 psid|5 psig"),
    (u.FORCE, 1500, "1 500 N|1\u00a0500 N|1\u202f500 N|1'500 N|1.500,0 N|1,500.00 N|1,5 kN|150 daN|+1500N"),
    (u.FORCE, -20 * LBF, "-20 lbf|−20 lb|– 20 lbs"),
    (u.SHAFT_SPEED, 3000 * RPM, "3000 1/min|3 000 1/min|3000/min|3000 min⁻¹|3000 min-1|3000 min^-1|3000 U/min|50 Hz"),
    (u.SHAFT_SPEED, 3000 * RPM, "3000 RPM|3000 r.p.m.|3000 r/min|3000 tr/mn|3000 ot/min|50 1/s|3000 rev per minute"),
    (u.SHAFT_SPEED, 50, "50 rad/s"),
    (u.FREQUENCY, 50, "50 Hz|3000 1/min|3000 rpm|314.1592653589793 rad/s|0,05 kHz"),
    (u.DISPLACEMENT, 8e-6, "8 cm^3|8 cm³/U|8 cc/rev|8 ccm|8 ml/r|8 cm3/tr|1.2732395447351628 cm3/rad"),
    (u.DISPLACEMENT, 0.5 * INCH**3, "0.5 in³/rev|.5 cu in/rev|0.5 cu. in.|0.5 CIR|0.5 cubic inches per rev"),
    (u.VISCOSITY, 0.04, "40 mPas|40 mPa·s|40 mPa.s|40 mPa-s|40 mPa s|40 cP|0.04 Pa*s|0.04 Ns/m²|0.4 P"),
    (u.KINEMATIC_VISCOSITY, 46e-6, "46 cSt|46 mm²/s|46 mm2/sec|46 centistokes|0,46 St"),
    (u.TORQUE, 146, "146 Nm|146 N·m|146 N-m|146 N.m|146 N m|0.146 kNm|14600 Ncm"),
    (u.TORQUE, 12 * LBF * INCH, "1 lb-ft|1 ft·lbf|1 ft-lbs|12 in-lb|1 ftlb|12 lbf in"),
    (u.TEMPERATURE, 313.15, "40 °C|40°C|40 ºC|40 ℃|40 degC|40 deg C|40 C|40 degrees Celsius|104 °F|104 F|313.15 K"),
    (u.TEMPERATURE_RISE, 5, "5 K|5 °C|9 °F|5 C"),
    (u.GAP, 40e-6, "40 µm|40 μm|40um|0,04 mm|0.040 mm|40 microns|4e-5 m"),
    (u.LENGTH, 1.5 * INCH, "1.5 in|1.500 in|1.5\"|1.5″|1 1/2 in|1-1/2\"|3/2 in|1500 thou|38.1 mm"),
    (u.FLOW, 2e-4, "12 l/min|12 L/min|12 lpm|12 dm³/min|0,72 m³/h|200 ml/s|12 l/mn|12 litres per minute"),
    (u.FLOW, GALLON / 60, "1 gpm|1 GPM|1 US gpm|1 gal/min|231 in3/min"),
    (u.RESISTANCE, 6e9, "1 bar/(l/min)|1 bar*min/l|6e9 Pa s/m³"),
    (u.DENSITY, 870, "870 kg/m³|0,87 kg/dm3|0.870 g/ml|870 kg m^-3|870 kg·m⁻³"),
    (u.INERTIA, 0.5, "0.5 kgm²|5000 kg·cm²|0,5 kg m2|0.5 N m s^2"),
    (u.INERTIA, LBF * INCH, "1 lb-in-s²"),
    (u.SPECIFIC_HEAT, 4186.8, "4186.8 J/kgK|4186.8 J/(kg·K)|4.1868 kJ/kg/K|1 kcal/kg°C|1 Btu/lb·°F"),
    (u.EXPANSION, 7e-4, "7e-4 1/K|0,0007/K|7×10⁻⁴ K⁻¹|0.0007 /°C|700 ppm/K|0.07 %/K"),
    (u.STIFFNESS, 5e8, "500 N/µm|0.5 kN/um|5e8 N/m"),
    (u.SHARE, 0.005, "0.5 %|0,5%|5 ‰|0.005"),
    (u.ANGLE, math.pi / 3, "60°|60 deg|60 degrees|3600 arcmin"),
]  # fmt: skip

REFUSED = [
    (u.SHAFT_SPEED, "1,450 rpm", "'1450 rpm' or '1.45 rpm'"),
    (u.SHAFT_SPEED, "1.450 U/min", "'1450 U/min' or '1.45 U/min'"),
    (u.FORCE, "-2,845 N", "'-2845 N' or '-2.845 N'"),
    (u.MASS, "2.000 kg", "'2000 kg' or '2 kg'"),
    (u.MASS, "2 tons", "ambiguous"),
    (u.GAP, "40", "needs a unit"),
    (u.TEMPERATURE, "0", "needs a unit"),
    (u.GAP, "40 bar", "not a unit of length"),
    (u.FORCE, "500 kg", "not a unit of force"),
    (u.VISCOSITY, "46 cSt", "not a unit of dynamic viscosity"),
    (u.KINEMATIC_VISCOSITY, "215 SUS", "cSt"),
    (u.PRESSURE, "3 mPa", "write MPa"),
    (u.PRESSURE_DROP, "3 bar abs", "vacuum"),
    (u.NUMBER, "3 mm", "does not belong"),
    (u.GAP, "nan um", "finite"),
    (u.GAP, math.inf, "finite"),
    (u.PRESSURE, "1e308 GPa", "too large"),
    (u.GAP, True, "expected length"),
    (u.GAP, "1.2.3 mm", "cannot read the number"),
    (u.GAP, "30-40 um", "cannot read the unit"),
    (u.GAP, "1 50 mm", "cannot read the unit"),
    (u.GAP, "2*20 um", "cannot read the unit"),
    (u.SHARE, "0.5 1", "cannot read the unit"),
]


@pytest.mark.parametrize(("kind", "value", "texts"), SPELLINGS, ids=[row[2].split("|")[0] for row in SPELLINGS])
def test_spellings_of_data_sheets(kind, value, texts):
    assert {text: kind.parse(text) for text in texts.split("|")} == pytest.approx(
        dict.fromkeys(texts.split("|"), value), rel=2e-7, abs=0
    )


@pytest.mark.parametrize(("kind", "typed", "mend"), REFUSED, ids=[str(row[1]) for row in REFUSED])
def test_refusals_name_the_mend(kind, typed, mend):
    with pytest.raises(ValueError, match=re.escape(mend)):
        kind.parse(typed)


def test_sizes_agree_with_pints_own_tables():
    reference = pint.UnitRegistry()
    names = "km dm cm nm inch ft thou t lb oz us h kHz gal cl ml daN kgf lbf kip hPa atm psi ksi kWh hp cP reyn cSt"
    for name in names.split():
        assert measure(name)[0] == pytest.approx(reference(name).to_base_units().magnitude, rel=1e-12, abs=0), name


def test_what_is_shown_reads_back():
    chance = random.Random(1)
    for kind in KINDS:
        for _ in range(100):
            value = chance.choice((-1, 1)) * 10 ** chance.uniform(-12, 12)
            shown = kind.shown(kind.parse(kind.format(value)))
            assert shown == pytest.approx(kind.shown(value), rel=6e-4, abs=0)


def test_a_number_in_any_national_style_is_read_right_or_refused_as_ambiguous():
    chance, refused = random.Random(2), 0
    for _ in range(3000):
        decimals = chance.randrange(5)
        value = round(10 ** chance.uniform(-1, 7), decimals)
        group, decimal = chance.choice([",.", " ,", " .", "'.", ("", "."), ("", ",")] + [".,"] * (decimals > 0))
        text = f"{value:,.{decimals}f} bar".translate({ord(","): group, ord("."): decimal})
        try:
            assert u.PRESSURE.parse(text) == pytest.approx(value * 1e5), text
        except ValueError as error:
            readings = [u.PRESSURE.parse(reading) for reading in re.findall("'(.*?)'", str(error))[1:]]
            assert pytest.approx(value * 1e5) in readings, text
            refused += 1
    assert 0 < refused < 300


def test_any_text_is_a_finite_number_or_a_value_error():
    chance, read = random.Random(3), 0
    pieces = [*"0123456789", *" ,.-+e/*^()²⁻°%'\"x", "mm", "bar", "min", "C", "K", "in", "rev", "GPa", "^9", "1/", "s"]
    for _ in range(3000):
        text = chance.choice("1259") + "".join(chance.choices(pieces, k=chance.randrange(7)))
        try:
            assert math.isfinite(chance.choice(KINDS).parse(text))
            read += 1
        except ValueError:
            pass
    assert read > 15
