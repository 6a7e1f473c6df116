"""What `hydnet export` says, describes and refuses. None of it needs a compiler."""

import struct
import sys
import zipfile
from math import tau

import fmpy
import pytest
from fmpy.validation import validate_fmu

from hydnet.export import compilers
from tests.export.units import MODELS, ON_A_SOURCE, PAD, export, extended
from tests.support import CASES, command


def described(folder, line, model=PAD):
    unit = export(folder, model, line, platform="none")
    assert validate_fmu(unit) == []
    return fmpy.read_model_description(unit)


def test_variables_have_their_dotted_names_and_units_in_si(tmp_path):
    found = described(tmp_path, "--input=cut.fz pump.displacement --input pump.speed --output pump.speed pad.gap")
    ports = {each.name: (each.causality, each.unit) for each in found.modelVariables if each.causality != "local"}
    assert ports == {
        "cut.fz": ("input", "N"),
        "pump.displacement": ("input", "m^3/rev"),
        "pump.speed_in": ("input", "rad/s"),
        "pump.speed": ("output", "rad/s"),
        "pad.gap": ("output", "m"),
    }
    assert float(found.modelVariables[2].start) == pytest.approx(1450 * tau / 60)
    [base] = (each.baseUnit for each in found.unitDefinitions if each.name == "m^3/rev")
    assert (base.m, base.rad, base.factor) == pytest.approx((3, -1, 1 / tau))


def test_only_an_output_that_feels_an_input_at_once_depends_on_it(tmp_path):
    """Else an importer would find an algebraic loop through every controller."""
    found = described(tmp_path, "--input pump.speed --output pad.gap pump.flow")
    direct = {each.variable.name: {known.name for known in each.dependencies} for each in found.outputs}
    assert direct["pad.gap"] == {"scaled(table.z)"}
    assert "pump.speed" in direct["pump.flow"]


def test_a_title_with_a_control_character_gives_valid_xml(tmp_path):
    assert described(tmp_path, "--output pad.gap", extended(tmp_path, 'title = "a\\u0001b"')).modelName == "a b"


def test_the_guid_follows_the_numbers(tmp_path):
    guids = [described(tmp_path, f"--output pad.gap --set 'cut.fz={load} N'").guid for load in (1, 1, 2)]
    assert guids[0] == guids[1] != guids[2]


def test_an_unstable_start_is_told_and_fails_under_strict(tmp_path):
    line = "export --output pad.gap --platform none --set 'pad.dead_volume=300 cm^3'"
    model = CASES / "thin_oil.toml"
    outcome = command(f"{line} --json --fmu", tmp_path / "a.fmu", model)
    assert (outcome.status, outcome.json["stable"]) == (0, False)
    assert "unstable" in outcome.json["warnings"][0]
    assert "unstable" in fmpy.read_model_description(tmp_path / "a.fmu").description
    assert command(f"{line} --strict --fmu", tmp_path / "a.fmu", model).status == 1


def test_a_switch_that_acts_at_once_is_told(tmp_path):
    file = extended(tmp_path, '[high]\ntype = "switch"\non = "line.pressure > 1 bar"')
    outcome = command("export --output pad.gap --platform none --fmu", tmp_path / "a.fmu", file)
    assert "warning: high: its condition holds in the steady state" in outcome.out


@pytest.mark.parametrize(
    ("model", "line", "says"),
    [
        ("single_pad", "--input cut.fzz", "cut.fzz: no such quantity; did you mean 'cut.fz'"),
        ("single_pad", "--output pad.gapp", "did you mean 'pad.gap'"),
        ("single_pad", "--output 'pad.gap - pad.gapp'", "did you mean 'pad.gap'"),
        ("single_pad", "--output 'pad.gap - pad.flow'", "of the same kind"),
        ("single_pad", "--output pad.temperature_rise", "pad.temperature_rise has a value only in a steady state"),
        ("single_pad", "--input pad.diameter", "pad.diameter: cannot change in a running machine"),
        ("single_pad", "--input oil.temperature", "oil.temperature: is no input, since oil expands"),
        ("single_pad", f"{ON_A_SOURCE} --input supply.pressure --output supply.flow", "the output supply.flow follows"),
        ("single_pad", "--input oil.viscosity_40", "oil.viscosity_40: is no input, since the model allows no other"),
        ("single_pad", "--platform amiga", "there is no platform 'amiga'"),
        ("grinding_spindle", "--input spindle.speed", "spindle.speed: has no effect"),
        ("grinding_spindle", "--input front.gap front.1.gap", "front.1.gap: it and front.gap both set front.1.gap"),
        ("grinding_spindle_interlocked", "--input cut.fy", "cut.fy: the switch wheel_back sets it"),
        ("cross_slide", "--input feed_valve.command", "feed_valve.command: a controller leads it"),
    ],
)
def test_what_cannot_be_exported_is_refused_by_name(tmp_path, model, line, says):
    more = "--output oil.viscosity --platform none --fmu"
    outcome = command(f"export {line} {more}", tmp_path / "a.fmu", MODELS / f"{model}.toml")
    assert (outcome.status, list(tmp_path.iterdir())) == (2, [])
    assert says in outcome.err


def test_the_file_is_named_for_what_it_is(tmp_path):
    line = "export --output pad.gap --platform none --fmu"
    assert "ends in .fmu" in command(line, tmp_path / "a.zip", PAD).err
    (tmp_path / "folder.fmu").mkdir()
    assert "--fmu: a folder has this name" in command(line, tmp_path / "folder.fmu", PAD).err
    assert command(line, tmp_path / "1 vřeteno.fmu", PAD).status == 0
    assert fmpy.read_model_description(tmp_path / "1 vřeteno.fmu").modelExchange.modelIdentifier == "unit_1_v_eteno"
    assert "sources/unit.c" in zipfile.ZipFile(tmp_path / "1 vřeteno.fmu").namelist()


@pytest.mark.parametrize(("found", "says"), [(None, "has no C compiler"), (sys.executable, "did not build")])
def test_without_a_compiler_that_works_it_says_how_to_get_one(tmp_path, monkeypatch, found, says):
    monkeypatch.setattr(compilers, "has_zig", lambda: False)
    monkeypatch.setattr(compilers.shutil, "which", lambda _: found)
    outcome = command("export --output pad.gap --fmu", tmp_path / "a.fmu", PAD)
    assert (outcome.status, list(tmp_path.iterdir())) == (2, [])
    assert says in outcome.err
    assert 'pip install "hydnet[fmu]"' in outcome.err


def test_a_universal_library_holds_each_processors_own_on_a_page_of_its_own():
    """After Apple's mach-o/fat.h: a count, and then processor, variant, offset, size and alignment of each."""
    libraries = [struct.pack("<3I", 0xFEEDFACF, *kind) + b"code" for kind in ((0x1000007, 3), (0x100000C, 0))]
    joined = compilers.universal(libraries)
    assert struct.unpack_from(">2I", joined) == (0xCAFEBABE, 2)
    for number, library in enumerate(libraries):
        *kind, offset, size, alignment = struct.unpack_from(">5I", joined, 8 + 20 * number)
        assert (joined[offset : offset + size], offset % 2**alignment) == (library, 0)
        assert struct.pack("<2I", *kind) == library[4:12]
