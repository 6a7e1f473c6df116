"""Model and scenario files as users get them wrong."""

import copy
import random
import tomllib

import pytest
import tomli_w

import hydnet
from hydnet import InputError
from hydnet.facade import internals
from hydnet.network.assembly import assemble
from hydnet.tables.nesting import flattened
from tests.support import CASES, case, command

PAD = (CASES / "round_pad.toml").read_text("utf-8")
SCENARIO = 'format = 1\nmodel = "pad.toml"\n'


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "pad.toml").write_text(PAD, "utf-8")
    return tmp_path


@pytest.fixture
def faults(folder):
    """Of a file with this text, as {key: "file: message"}."""

    def of(text, load=hydnet.load_model):
        (folder / "mine.toml").write_text(text, "utf-8")
        with pytest.raises(InputError) as refusal:
            load("mine.toml")
        assert len({fault.key for fault in refusal.value.faults}) == len(refusal.value.faults)
        return {fault.key: f"{fault.file}: {fault.message}" for fault in refusal.value.faults}

    return of


def edited(*pairs):
    text = PAD
    for old, new in pairs:
        assert old in text
        text = text.replace(old, new, 1)
    return text


def assert_says(found, expected):
    assert found.keys() == expected.keys(), found
    assert {key: found[key] for key, words in expected.items() if words not in found[key]} == {}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp1250"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_a_resaved_model_is_the_same_model(folder, encoding, line_end):
    text = edited(('"40 um"', '"40 µm"'), ('"0 %"', '"0 %"\ntemperature = "40 °C"'), ("Pa*s", "Pa·s"))
    (folder / "mine.toml").write_bytes(text.replace("\n", line_end).encode(encoding))
    assert internals(hydnet.load_model("mine.toml")).entries == internals(case("round_pad")).entries


def test_a_byte_of_a_code_page_in_a_utf8_file(folder):
    (folder / "mine.toml").write_bytes(b"# 40 \xb0C\n" + edited(('"40 um"', '"40 µm"')).encode())
    assert hydnet.load_model("mine.toml")["pad.gap"] == pytest.approx(40e-6)


def test_faults_of_keys_between_keys_and_of_the_graph_come_at_once(faults):
    text = edited(
        ("pressure = ", "presure = "),
        ('"2000 kg"', '"-2 t"'),
        ('"40 um"', "40"),
        ('"140 mm"', '"240 mm"'),
        ('from = "line"', 'from = "lien"'),
        ('"300 mm"', '"1,300 mm"'),
        ('"load"', '"laod"'),
        ("title", "titel"),
    )
    expected = {
        "titel": "did you mean 'title'?",
        "supply.presure": "did you mean 'pressure'?",
        "table.mass": "must be above 0 t, not '-2 t'",
        "pad.gap": "needs a unit",
        "pad.restrictor.length": "'1300 mm' or '1.3 mm'",
        "pad.recess_diameter": "200 mm",
        "cut.type": "did you mean 'load'?",
        "supply.node": "nothing else joins",
        "pad.from": "did you mean 'line'?",
    }
    assert_says(faults(text), expected)


def test_several_contradictions_in_one_table_come_at_once():
    with pytest.raises(InputError) as refusal:
        case("rectangular_pad", {"pad.recess_length": "9 m", "pad.recess_width": "9 m", "pad.contact_gap": "9 m"})
    assert len(refusal.value.faults) == 3


def test_a_faulty_table_raises_no_false_alarm_elsewhere(faults):
    text = edited(('"pressure_source"', '"pressure source"'), ('type = "body"', 'typ = "body"'))
    assert_says(faults(text), {"supply.type": "'pressure_source'?", "table.typ": "'type'?"})


@pytest.mark.parametrize(
    ("name", "typed", "words"),
    [
        ("oil.air_content", "60 %", "at most 50 %, not '60 %'"),
        ("oil.air_content", "2", "at most 50 %, not '2'"),
        ("oil.bulk_modulus", "1.4 psi", "at least 145.038 psi"),
        ("supply.pressure", "-2 bar", "above -1.01325 bar"),
        ("supply.pressure", "-2 bar abs", "above 0 bar abs"),
        ("pad.gap", -1e-6, "above 0 um, not -1 um"),
        ("pad.shape", "circle", "did you mean 'circular'?"),
        ("pda.gap", "1 um", "did you mean 'pad'?"),
        ("gap", "1 um", "did you mean 'pad.gap'?"),
    ],
)
def test_changes_are_refused_in_the_users_terms(name, typed, words):
    with pytest.raises(InputError) as refusal:
        case("round_pad", {name: typed})
    [fault] = refusal.value.faults
    assert fault.key == name
    assert words in fault.message


def test_each_fault_names_the_file_that_holds_it(faults, folder):
    base = edited(('"2000 kg"', '"2000"'), ('"40 um"', '"$gap"'), ('"2 mm"', '"$deepness"'), ('"30 bar"', '"$p"'))
    (folder / "base.toml").write_text(base + '[parameters]\ngap = "40 um"\ndepth = "2 mm"\np = "30 bar"', "utf-8")
    found = faults('format = 1\nextends = "base.toml"\ntable.sped = 1\nparameters = {gap = "-1 um", pp = "1 bar"}')
    expected = {
        "table.mass": "base.toml: ",
        "pad.recess_depth": "base.toml: [parameters] has no 'deepness'",
        "table.sped": "mine.toml: ",
        "parameters.gap": "mine.toml: as pad.gap: must be above 0 um",
        "parameters.pp": "mine.toml: no key uses it; did you mean 'p'?",
    }
    assert_says(found, expected)


def test_a_scenarios_faults_come_at_once(faults):
    text = """duration = "1 s"
        strat = "rest"
        set = { pad.gap = "30", suply.pressure = "1 bar" }
        events = [{ at = "1", set = { cut.fz = "1 N" } }, { at = "0 s", set = { cut.fz = "1", table.mas = "1 kg" } }]
        checks = [{ requier = "pad.gap > 1 um" }, { require = "pad.gab > 1 um", while = "line.pressure > 1" }]"""
    expected = {
        "strat": "'start'?",
        "set.pad.gap": "needs a unit",
        "set.suply.pressure": "'supply'?",
        "events.1.at": "needs a unit",
        "events.2.set.cut.fz": "needs a unit",
        "events.2.set.table.mas": "'mass'?",
        "checks.1.requier": "'require'?",
        "checks.2.require": "'pad.gap'?",
        "checks.2.while": "needs a unit",
    }
    assert_says(faults(SCENARIO + text, hydnet.load_scenario), expected)


def test_a_scenarios_own_faults_come_with_those_of_its_model(faults, folder):
    (folder / "pad.toml").write_text(edited(('"40 um"', "40")), "utf-8")
    found = faults(SCENARIO + 'duration = 1\n[sett]\npad.gap = "1 um"', hydnet.load_scenario)
    assert_says(found, {"pad.gap": "pad.toml: ", "duration": "mine.toml: ", "sett": "'set'?"})


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "format = 1"),
        ("format = 2", "later hydnet"),
        ("format = 1\ngap = 40 um", "line 2"),
        ("format = 1\ngap = “40 um”", "straight"),
        ('format = 1\nextends = "C:\\models\\pad.toml"', "forward slashes"),
        ('format = 1\nextends = "mine.toml"', "extending itself"),
        ('format = 1\nextends = "pda.toml"', "did you mean 'pad.toml'?"),
        ("format = 1\na = " + "[" * 5000 + "]" * 5000, "nested more than 20 deep"),
        ("format = 1\n" + "a." * 50_000 + "a = 1", "nested more than 20 deep"),
        ("format = 1\n" + "#" * 2_000_000, "2 MB"),
        ("format = 1\n" + "".join(f"[p{number}]\n" for number in range(2001)), "may have 2000"),
        (PAD.replace("[oil]", "[oill]"), "did you mean [oil]?"),
        (SCENARIO, "this is a scenario"),
    ],
    ids=lambda text: text[-30:],
)
def test_hopeless_files_are_refused_with_the_cause(faults, text, words):
    assert words in " ".join(faults(text).values())


WRONG = [
    "", "x", "-1", "0", "1e300 m", "1e-300 m", "1e99", "$x", "unset", "tank", "oil", 7, 10**30, 0.5, float("nan"), True,
    [], ["x"], [1, 2, 3], [[], [], []], [{}], [{"type": []}], {}, {"x": "1"}, {"1": {}}, {"type": {}}, {"type": "pad"},
]  # fmt: skip


def places(value):
    for key, item in value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ():
        yield value, key
        yield from places(item)


def spoilt(tables, chance):
    tables = copy.deepcopy(tables)
    for _ in range(chance.choice((1, 1, 2, 4))):
        holder, key = chance.choice(list(places(tables)))
        if chance.random() < 0.15:
            del holder[key]
        else:
            key = chance.choice(("1", "source", "assumed", "type")) if chance.random() < 0.1 and key != 0 else key
            holder[key if isinstance(holder, dict) or isinstance(key, int) else 0] = copy.deepcopy(chance.choice(WRONG))
    return tables


def refused(action, tables):
    try:
        action()
    except InputError as error:
        assert error.faults and all(fault.message and "Unsound" not in fault.message for fault in error.faults), tables
        return True
    return False


def test_no_wrong_value_in_a_model_gives_a_traceback(folder, seed=1, count=60):
    assert command("init .").status == 0
    shipped = [tomllib.loads(path.read_text("utf-8")) for path in sorted(folder.glob("models/*.toml"))]
    chance, refusals = random.Random(seed), 0
    for _ in range(count):
        tables = spoilt(chance.choice(shipped), chance)
        (folder / "models" / "mine.toml").write_text(tomli_w.dumps(tables), "utf-8")
        refusals += refused(lambda: hydnet.load_model("models/mine.toml"), tables)
    assert refusals > count / 2


def test_no_wrong_value_in_a_scenario_gives_a_traceback(folder, seed=2, count=50):
    (folder / "cut.csv").write_text("time [s],F [N]\n0,0\n2,-100\n", "utf-8")
    clean = tomllib.loads(
        SCENARIO
        + """duration = "1 s"
        start = "steady"
        solver = { tolerance = 1e-5, max_steps = 100 }
        set = { pad.gap = "30 um", cut.position.x = "1 mm", pad.restrictor.length = "1 m" }
        events = [{ at = "1 s", set.cut.fx = "1 N", over = "1 s" }, { when = "pad.gap < 9 um", set.cut.fy = "1 N" }]
        follow = [{ parameter = "cut.fz", log = "cut.csv", column = "F", time = "time", scale = 2, offset = "1 N" }]
        checks = [{ require = "pad.gap > 1 um", while = "line.pressure > 1 bar", before = "1 s" }]"""
    )
    chance, refusals = random.Random(seed), 0
    for _ in range(count):
        tables = spoilt(clean, chance)
        (folder / "mine.toml").write_text(tomli_w.dumps(tables), "utf-8")
        refusals += refused(lambda: hydnet.load_scenario("mine.toml"), tables)
    assert count / 2 < refusals < count


def test_no_wrong_change_gives_a_traceback(seed=3, count=200):
    model, chance, refusals = case("journal_pm"), random.Random(seed), 0
    names = [
        *internals(model).entries,
        *flattened(internals(model).tables),
        *model.parts,
        "oil",
        "parameters",
        "bearing.2",
        "title",
        "",
    ]
    for _ in range(count):
        changes = {chance.choice(names) + chance.choice(["", "", "", ".x", "."]): chance.choice([*WRONG, None])}
        refusals += refused(lambda changes=changes: assemble(model.with_changes(changes)), changes)
    assert count / 2 < refusals < count
