"""Runs the commands and snippets of each page, in order, in a fresh copy of the shipped files.

- `sh`: each `hydnet` line must exit 0, or as its comment `# exits N` says.
- `python`: run in one namespace per page.
- `toml`, `csv`: written to the file that a first line `# FILE` names; other TOML must at least parse.
- `console`: what sets a machine up or takes minutes. It is not run here.
"""

import re
import tomllib
from pathlib import Path

import pytest

from tests.support import ROOT, command

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def run_shell(block):
    for line in filter(None, block.replace("\\\n", " ").splitlines()):
        words, _, comment = (text.strip() for text in f" {line}".partition(" # "))
        if words:
            assert words.startswith("hydnet "), f"only hydnet commands belong in an sh block: {line}"
            status = re.match(r"exits (\d)", comment)
            outcome = command(words.removeprefix("hydnet "))
            assert outcome.status == int(status[1] if status else 0), f"{line}\n{outcome.out}{outcome.err}"


@each_page
def test_its_snippets_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert command("init .").status == 0
    namespace = {"__name__": "docs"}
    for language, block in re.findall(r"^```(\w*)\n(.*?)^```", page.read_text("utf-8"), re.MULTILINE | re.DOTALL):
        if named := re.match(r"# (\S+\.(?:toml|csv))\n", block):
            Path(named[1]).write_text(block[named.end() :], "utf-8")
        elif language == "toml":
            tomllib.loads(block)
        elif language == "python":
            exec(compile(block, page.name, "exec"), namespace)
        elif language == "sh":
            run_shell(block)


@each_page
def test_its_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#\s]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
