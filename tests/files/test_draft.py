import codecs
import tomllib

import pytest

from hydnet.errors import InputError
from hydnet.files.draft import Draft, save
from tests.support import ROOT

TEXT = """# About it all.
format = 1
model = "pad.toml"  # Beside this one.

# The first.
[[events]]
at = "1 s"
set = { pump.speed = "0 rpm" }

# The second.
[[events]]
at = "2 s"  # Late.
set = { "cut.fz" = "1 N" }

# What must hold.
[[checks]]
require = "pad.gap > 1 um"
"""


@pytest.fixture
def draft(tmp_path):
    (tmp_path / "a.toml").write_text(TEXT)
    return Draft(tmp_path / "a.toml")


@pytest.mark.parametrize(
    ("place", "value", "old", "new"),
    [
        (("events", 1, "at"), "3 s", '"2 s"', '"3 s"'),
        (("events", 0, "set", "pump", "speed"), "5 rpm", '"0 rpm"', '"5 rpm"'),
        (("events", 1, "set", "cut", "fz"), "2 N", '"1 N"', '"2 N"'),
        (("events", 0, "over"), "1 s", '"0 rpm" }\n', '"0 rpm" }\nover = "1 s"\n'),
        (("events", 2), {"at": "4 s"}, '"1 N" }\n', '"1 N" }\n\n[[events]]\nat = "4 s"\n'),
    ],
)
def test_an_edit_changes_nothing_else(draft, place, value, old, new):
    draft.set(place, value)
    assert draft.text == TEXT.replace(old, new)


def test_a_table_goes_with_its_own_comment_and_leaves_the_next(draft):
    draft.remove(("events", 0))
    assert draft.text == TEXT.replace('# The first.\n[[events]]\nat = "1 s"\nset = { pump.speed = "0 rpm" }\n\n', "")


def test_new_keys_land_in_their_tables(draft):
    draft.set(("title",), 'a "title"\n[x]')
    draft.set(("events", 0, "set", "pump", "displacement"), "1 cm^3")
    draft.set(("events", 0, "set", "drive", "speed"), "1 rpm")
    draft.set(("set", "pad", "gap"), "9 um")
    draft.set(("follow", 0), {})
    draft.remove(("events", 1, "set", "cut", "fz"))
    tables = tomllib.loads(draft.text)
    assert (tables["title"], tables["set"], tables["follow"]) == ('a "title"\n[x]', {"pad": {"gap": "9 um"}}, [{}])
    assert tables["events"][0]["set"] == {
        "pump": {"speed": "0 rpm", "displacement": "1 cm^3"},
        "drive": {"speed": "1 rpm"},
    }
    assert tables["events"][1]["set"] == {}
    assert [line for line in draft.text.splitlines() if "#" in line] == [
        line for line in TEXT.splitlines() if "#" in line
    ]


def leaves(value, place=()):
    if isinstance(value, dict | list):
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
            yield from leaves(inner, (*place, key))
    else:
        yield place, value


@pytest.mark.parametrize("name", ["models/cross_slide", "models/grinding_spindle_flexible", "scenarios/emergency_stop"])
def test_every_value_of_a_shipped_file_can_be_set_and_set_back(name):
    draft = Draft(ROOT / f"{name}.toml")
    text, values = draft.text, dict(leaves(tomllib.loads(draft.text)))
    for place in list(values)[::3]:
        draft.set(place, "new")
        assert dict(leaves(tomllib.loads(draft.text))) == values | {place: "new"}
        draft.set(place, values[place])
    assert draft.text == text


def test_saving_keeps_the_line_ends_and_the_mark_of_windows(tmp_path):
    content = codecs.BOM_UTF8 + TEXT.replace("\n", "\r\n").encode()
    (tmp_path / "a.toml").write_bytes(content)
    draft = Draft(tmp_path / "a.toml")
    draft.set(("events", 1, "at"), "3 s")
    save([draft])
    assert draft.path.read_bytes() == content.replace(b"2 s", b"3 s")
    assert not draft.is_edited


def test_nothing_is_saved_if_one_file_has_changed_on_disk(draft, tmp_path):
    (tmp_path / "b.toml").write_text(TEXT)
    other = Draft(tmp_path / "b.toml")
    for each in (draft, other):
        each.set(("title",), "mine")
    other.path.write_text(TEXT + "# Theirs.\n")
    with pytest.raises(InputError, match=r"b\.toml: it has changed on disk"):
        save([draft, other])
    assert (draft.path.read_text(), other.path.read_text()) == (TEXT, TEXT + "# Theirs.\n")
