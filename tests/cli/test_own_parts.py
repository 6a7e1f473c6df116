"""The command with a part of the user's own. Each runs in a new process, since a part registers itself for good."""

import json
import os
import subprocess
import sys

import pytest

from tests.support import CASES, command

MAGNET = '''
from hydnet.parts import BodyName, Part
from hydnet.units import Force


class Magnet(Part):
    """Pulls a body down."""

    pull: Force
    body: BodyName

    def equations(self, eq):
        eq.push(self.body, (0, 0, 0), (0, 0, -1), self.pull)
'''
MODEL = 'format = 1\nextends = "pad.toml"\nmagnet = { type = "magnet", body = "table", pull = "2 kN" }'


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "pad.toml").write_bytes((CASES / "machines" / "pad.toml").read_bytes())
    (tmp_path / "magnets.py").write_text(MAGNET, "utf-8")
    (tmp_path / "held.toml").write_text(MODEL, "utf-8")
    return tmp_path


def gap_in(folder, *flags):
    start = [sys.executable, "-c", "from hydnet.cli import main; main()"]
    paths = os.pathsep.join([str(folder), *sys.path])
    done = subprocess.run(
        [*start, "steady", "held.toml", "--json", *flags],
        cwd=folder,
        env=os.environ | {"PYTHONPATH": paths},
        capture_output=True,
        check=True,
    )
    return json.loads(done.stdout)["values"]["pad.gap"]


def gap_under_a_load(folder):
    return command("steady --json --set 'cut.fz=-2 kN'", folder / "pad.toml").json["values"]["pad.gap"]


def test_by_the_flag_it_pushes_as_a_load_does(folder):
    assert gap_in(folder, "--parts", "magnets.py") == pytest.approx(gap_under_a_load(folder))


def test_by_an_entry_point(folder):
    (installed := folder / "magnets-1.dist-info").mkdir()
    (installed / "METADATA").write_text("Name: magnets\nVersion: 1\n", "utf-8")
    (installed / "entry_points.txt").write_text("[hydnet.parts]\nmagnets = magnets\n", "utf-8")
    assert gap_in(folder) == pytest.approx(gap_under_a_load(folder))


def test_a_model_file_alone_loads_no_code(folder):
    outcome = command("steady", folder / "held.toml")
    assert outcome.status == 2
    assert "magnet.type" in outcome.err


def test_a_file_that_is_missing_is_named(folder):
    outcome = command("steady --parts nowhere.py", folder / "held.toml")
    assert outcome.status == 2
    assert "nowhere.py" in outcome.err
