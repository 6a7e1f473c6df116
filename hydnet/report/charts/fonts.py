"""Fonts for names in Chinese, Japanese and Korean, which Matplotlib's own font lacks."""

from contextlib import suppress
from functools import cache
from pathlib import Path

from matplotlib import font_manager

_FAMILIES = (
    *("Microsoft YaHei", "Yu Gothic", "Meiryo", "MS Gothic", "SimHei", "Malgun Gothic"),
    *("PingFang SC", "Hiragino Sans", "Arial Unicode MS", "Noto Sans CJK JP", "Noto Sans CJK SC", "WenQuanYi Zen Hei"),
)
_FILES = ("msyh", "yugoth", "meiryo", "msgothic", "simhei", "malgun", "pingfang", "notosanscjk", "wqy-zenhei")
_FIRST_OF_THE_EAST = "\u2e80"


def families_for(text: str) -> list[str]:
    """Each letter is taken from the first of them that has it."""
    return ["DejaVu Sans", *(_eastern() if max(text, default="") >= _FIRST_OF_THE_EAST else ())]


@cache
def _eastern() -> list[str]:
    if not _known():
        # Matplotlib's list of fonts may be older than the font.
        for file in font_manager.findSystemFonts():
            if Path(file).name.lower().startswith(_FILES):
                with suppress(OSError, RuntimeError):
                    font_manager.fontManager.addfont(file)
    return _known()


def _known() -> list[str]:
    return [family for family in _FAMILIES if family in font_manager.fontManager.get_font_names()]
