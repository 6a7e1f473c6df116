import asyncio
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from hydnet.app.fields import slid, value_of
from hydnet.app.keys import Key, form_keys
from hydnet.app.session import Session, place_of
from hydnet.app.worker import Dropped, Worker
from hydnet.briefs import KINDS
from hydnet.errors import InputError
from hydnet.files.draft import Draft
from hydnet.parts.base.part import PART_TYPES
from hydnet.tables.fields import known_keys
from tests.support import command


@pytest.fixture
def folder(tmp_path):
    assert command("init", tmp_path / "work").status == 0
    return tmp_path / "work"


def test_an_edit_is_loaded_before_it_is_saved(folder):
    session = Session(folder, "scenarios/supply_loss.toml")
    session.model.set(("pad", "restrictor", "length"), "35 mm")
    assert session.snapshot().load().model["pad.restrictor.length"] == pytest.approx(0.035)
    assert "35 mm" not in (folder / "models/single_pad.toml").read_text()
    session.save()
    assert "35 mm" in (folder / "models/single_pad.toml").read_text()


def test_an_edit_of_what_is_extended_goes_into_the_open_model(folder):
    base = (folder / "models/grinding_spindle.toml").read_bytes()
    session = Session(folder, "models/grinding_spindle_flexible.toml")
    for name, value in (
        ("front.land", "12 mm"),
        ("cut.position.x", "440 mm"),
        ("spindle.sections.1.diameter", "170 mm"),
    ):
        session.model.set(place_of(session.model.tables, name), value)
    session.model.set(("brake",), None)
    session.model.set(("belt", "fz"), None)
    session.save()
    model = Session(folder, "models/grinding_spindle_flexible.toml").snapshot().load()
    assert [model[name] for name in ("front.land", "cut.position.x", "belt.fz")] == pytest.approx([0.012, 0.44, 0])
    assert model.parts["spindle"].sections[0].diameter == pytest.approx(0.17)
    assert "brake" not in model.parts
    assert (folder / "models/grinding_spindle.toml").read_bytes() == base


def test_a_value_that_the_scenario_sets_is_edited_there(folder):
    path = folder / "scenarios/supply_loss.toml"
    path.write_text(path.read_text() + '[set]\npad.gap = "33 um"\n"cut.position.z" = "1 mm"\n')
    session = Session(folder, "scenarios/supply_loss.toml")
    assert session.model.tables["pad"]["gap"] == "33 um"
    session.model.set(("pad", "gap"), "34 um")
    session.model.set(("cut", "position", 2), "2 mm")
    model = session.snapshot().load().model
    assert (model["pad.gap"], model["cut.position.z"]) == pytest.approx((34e-6, 2e-3))
    assert not session.model.draft.is_edited


def test_it_follows_the_disk_but_loses_no_edit(folder):
    session, path = Session(folder, "scenarios/supply_loss.toml"), folder / "models/single_pad.toml"
    assert not session.follow_disk()
    path.write_text(path.read_text().replace("1000 kg", "900 kg"))
    assert session.follow_disk()
    assert session.snapshot().load().model["table.mass"] == 900
    session.model.set(("table", "mass"), "800 kg")
    path.write_text(path.read_text() + "# More.\n")
    assert not session.follow_disk()
    assert session.snapshot().load().model["table.mass"] == 800


def test_no_file_outside_the_folder_is_read(folder):
    outside = folder.parent / "secret.toml"
    outside.write_text((folder / "models/single_pad.toml").read_text())
    (folder / "link.toml").symlink_to(outside)
    (folder / "extends.toml").write_text('format = 1\nextends = "../secret.toml"\n')
    (folder / "runs.toml").write_text(f'format = 1\nmodel = "{outside.as_posix()}"\nduration = "1 s"\n')
    follow = '[[follow]]\nlog = "../none.csv"\nparameter = "cut.fz"\ncolumn = "f"\n'
    (folder / "follows.toml").write_text(f'format = 1\nmodel = "models/single_pad.toml"\n{follow}')
    for name in ("../secret.toml", str(outside), "link.toml", "extends.toml", "runs.toml", "follows.toml"):
        with pytest.raises(InputError, match="outside the open folder"):
            Session(folder, name).snapshot().load()


def test_every_key_of_every_part_and_brief_has_a_field():
    for table in (*PART_TYPES.values(), *KINDS.values()):
        assert {key.name for key in form_keys(table, {})} == set(known_keys(table))
    sorts = {key.name: key.sort for key in form_keys(PART_TYPES["guideway"], {})}
    expected = {"gap": "quantity", "position": "vector", "rows": "list", "restrictor": "table", "shape": "choice"}
    assert expected.items() <= sorts.items()


def test_typed_text_becomes_what_a_file_would_hold():
    texts = ["4", "0.50", "true", "20 l", "[0, 1, 1]", "__import__('os')", " "]
    assert [value_of(text, Key("key")) for text in texts] == [4, "0.50", True, "20 l", [0, 1, 1], texts[5], None]
    assert value_of("z, rx", Key("free", "list")) == ["z", "rx"]
    assert [slid("20 l", -1), slid("40 degC", 0.5), slid("0 N", 1), slid("$gap", 1)] == ["2 l", "60 degC", "10 N", None]


def test_work_that_is_overtaken_stops_and_gives_no_result():
    async def race():
        worker, has_started = Worker(), threading.Event()

        def endless(progress):
            while True:
                has_started.set()
                progress(0.5)

        first = asyncio.ensure_future(worker.run(endless))
        await asyncio.to_thread(has_started.wait)
        assert await worker.run(lambda _: "second") == "second"
        with pytest.raises(Dropped):
            await first
        assert worker.share is None

    with ThreadPoolExecutor(1) as apart:  # A browser's tests may have left this thread an event loop.
        apart.submit(asyncio.run, race()).result()


def with_set(folder, *lines):
    scenario = folder / "scenarios/supply_loss.toml"
    scenario.write_text(scenario.read_text() + "\n[set]\n" + "".join(f"{line}\n" for line in lines))
    return Session(folder, "scenarios/supply_loss.toml")


def test_a_value_that_is_emptied_and_typed_anew_stays_in_its_file_and_line(folder):
    session = with_set(folder, 'accumulator.volume = "2 l"  # as ordered', 'pad.gap = "31 um"')
    before = session.own.draft.text
    for value in (None, "3 l"):
        session.model.set(("accumulator", "volume"), value)
    assert session.own.draft.text == before.replace('"2 l"', '"3 l"')
    assert not session.model.draft.is_edited


def test_a_part_is_removed_with_what_the_scenario_sets_in_it(folder):
    session = with_set(folder, 'accumulator.volume = "2 l"', '"accumulator.precharge" = "20 bar"', 'pad.gap = "31 um"')
    session.model.set(("accumulator",), None)
    assert "accumulator" not in session.model.tables
    assert session.own.tables["set"] == {"pad": {"gap": "31 um"}}


def test_edits_follow_the_model_that_the_scenario_names_on_disk(folder):
    session, scenario = Session(folder, "scenarios/supply_loss.toml"), folder / "scenarios/supply_loss.toml"
    (folder / "models/copy.toml").write_bytes((folder / "models/single_pad.toml").read_bytes())
    scenario.write_text(scenario.read_text().replace("single_pad", "copy"))
    assert session.follow_disk()
    session.model.set(("accumulator", "volume"), "0.05 l")
    assert session.snapshot().load().model["accumulator.volume"] == pytest.approx(5e-5)


def test_the_last_event_leaves_with_its_own_comment_alone(tmp_path):
    checks = '# Why it is checked.\n[[checks]]\nrequire = "b"\n'
    (tmp_path / "file.toml").write_text(f'format = 1\n\n# What happens.\n[[events]]\nat = "a"\n\n{checks}')
    (draft := Draft(tmp_path / "file.toml")).remove(("events", 0))
    assert draft.text == f"format = 1\n\n{checks}"
