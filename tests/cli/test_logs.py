"""How a log was read, as `check` shows it, and the keys and flags that overrule that."""

import shutil

import pytest

import hydnet
from hydnet.cli.fitting import _LOG_FLAGS
from hydnet.scenario.log_format import FORMAT_KEYS
from tests.support import CASES, command

# Three places in every cell leave the decimal sign in doubt.
DOUBTFUL = "t [s]\tp [bar]\tline.pressure [bar]\tnote\n0\t40.000\t40.000\ta\n1\t41.000\t41.000\tb\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(CASES / "files", tmp_path / "files"))
    return tmp_path / "files"


def test_every_key_has_its_flag_and_its_keyword():
    assert list(_LOG_FLAGS) == list(FORMAT_KEYS) == ["sheet", *hydnet.load_log.__kwdefaults__]


def test_check_shows_each_column_and_decision():
    [file] = command("check --json graphtec_100ms.csv").json["files"]
    columns = {column["name"]: column for column in file["log"]["columns"]}
    assert [columns["CH1"][key] for key in ("unit", "min", "max")] == ["bar", 40, 59.5]
    assert (columns["AlarmOut"]["read_as"], file["log"]["end"]) == (None, pytest.approx(3.9))
    assert {"encoding", "delimiter", "header_row", "decimal", "time"} <= {d["key"] for d in file["log"]["decisions"]}
    text = command("check graphtec_100ms.csv").out
    assert "line 5 names the columns, and line 6 gives their units" in text
    assert "AlarmOut: not read; line 7 is 'LLLL'" in text


def test_check_shows_what_it_can_of_an_ambiguous_log():
    outcome = command("check thousands.txt")
    assert (outcome.status, "F: not read" in outcome.out, "--decimal" in outcome.err) == (2, True, True)
    assert "F: -25000 to 0 N" in command("check thousands.txt --decimal comma").out


@pytest.mark.parametrize(
    "line",
    [
        "check log.csv",
        "check replay.toml",
        "run replay.toml",
        "sweep replay.toml --vary 'pad.gap=30 um; 31 um' --show line.pressure.max",
        "compare replay.toml log.csv",
        "fit replay.toml log.csv --vary pad.gap",
    ],
)
def test_a_doubt_reaches_every_result_once_until_it_is_settled(folder, line):
    def doubts(*more):
        found = command(line, "--json", *more).json
        return [text for text in found.get("files", [found])[0]["warnings"] if "log.csv: in 'p', '40.000'" in text]

    (folder / "log.csv").write_text(DOUBTFUL)
    assert len(doubts()) == 1
    with (folder / "replay.toml").open("a") as file:
        file.write('decimal = "point"')
    assert doubts(*["--decimal", "."] * (line == "check log.csv")) == []


def test_a_key_that_is_set_applies_before_the_log_is_read(folder):
    (folder / "log.csv").write_text("p [bar];F [N]\n40;0\n41;0\n43;0\n")
    assert "set interval" in command("run replay.toml").err
    outcome = command("run replay.toml --json --at 3s --set 'follow.1.interval=2 s'")
    assert outcome.json["at"][0]["values"]["line.pressure"] == pytest.approx(42e5)
    assert "follow.1.decimal: must be" in command("run replay.toml --set follow.1.decimal=x").err
    assert "did you mean 'encoding'" in command("run replay.toml --set follow.1.encodng=gbk").err


def test_a_key_that_comes_too_late_is_told_where_to_go():
    with pytest.raises(hydnet.InputError, match=r"follow\.1\.log: it has been read already; write decimal in"):
        hydnet.load_scenario("replay.toml").with_changes({"follow.1.decimal": "comma"})


def test_tags_at_different_times_are_compared_each_at_its_own(folder):
    rows = "".join(f"{n / 4},{'pq'[n % 2]},{40 + n / 4}\n" for n in range(5))
    (folder / "tags.csv").write_text("t [s],tag,value [bar]\n" + rows)
    outcome = command("compare replay.toml tags.csv --json --column line.pressure=q --column pad.pressure=p")
    assert outcome.json["signals"]["line.pressure"]["rms"] == pytest.approx(0, abs=1)


def test_both_sides_of_a_step_are_compared():
    line = "compare replay.toml step_twice.csv --json --set follow.1.log=step_twice.csv --column line.pressure=p"
    assert command(line).json["signals"]["line.pressure"]["rms"] == pytest.approx(0, abs=1)


def test_hydnets_own_table_reads_back_with_a_byte_order_mark(folder):
    assert command("run replay.toml --out out").status == 0
    (folder / "own.csv").write_text((folder / "out/signals.csv").read_text("utf-8-sig"), "utf-8-sig")
    found = command("compare replay.toml own.csv --json --column line.pressure").json
    assert found["signals"]["line.pressure"]["rms"] == pytest.approx(0, abs=1)
    assert command("check own.csv --strict").status == 0
