from tests.support import ROOT, command


def test_the_page_in_the_docs_is_current():
    page = (ROOT / "docs" / "tables" / "parts.md").read_text("utf-8")
    assert page == command("parts").out, "run: hydnet parts > docs/tables/parts.md"


def test_an_entry_gives_each_key_its_kind_and_default():
    entry = command("parts accumulator").out
    assert "| `volume` | volume * | required |" in entry
    assert "| `thermal_time_constant` | time | 10 s |" in entry
    assert "did you mean 'pump'" in command("parts pumpe").err
