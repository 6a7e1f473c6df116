"""Runs the commands and snippets of each page, in order, in a fresh copy of the shipped files.

- `sh`: each `hydnet` line must exit 0, or as its comment `# exits N` says.
- `python`: run in one namespace per page.
- `toml`, `csv`: written to the file that a first line `# FILE` names; other TOML must at least parse.
- `console`: what sets a machine up or takes minutes. It is not run here.
"""

import re

import pytest

from tests.support import ROOT, command, run_page

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


@each_page
def test_its_snippets_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert command("init .").status == 0
    run_page(page)


@each_page
def test_its_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#\s]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
