"""The code page of a log that is not in Unicode. It changes names and units, never numbers."""

import re
from contextlib import suppress
from itertools import islice

from hydnet.files.text import decoded, unicode_encoding
from hydnet.scenario.log_format import Decision, setting

_WESTERN = "cp1252"
_SIGNS = "µ°²³·±§×‰–—’\u2018“”„«»…€®©™\u00a0"
_ALPHABETS = {
    _WESTERN: ("äöüßøåæéº", "àâçèéêëîïôùûüœº", "áéíñóúü¿¡ºª", "àèéìòùº", "áâãàçéêíóôõúºª"),
    "cp1250": ("áčďéěíňóřšťúůýž", "ąćęłńóśźż", "áéíóöőúüű", "áäčďéíĺľňóôŕšťúýž", "čćđšž", "ăâîşţ"),
}
# The signs and the common characters of each script, as pairs of bytes. Text in a wrong code page has rare ones.
_COMMON = {
    "cp932": re.compile(rb"(?:[\x81-\x98][\x40-\xfc]|\xdfC|[\0-\x7f])*+"),
    "gbk": re.compile(rb"(?:[\xa1-\xa3\xa6\xb0-\xd7][\xa1-\xfe]|[\0-\x7f])*+"),
    "cp949": re.compile(rb"(?:[\xa1-\xa3\xa5\xa7\xb0-\xc8][\xa1-\xfe]|[\0-\x7f])*+"),
    "cp950": re.compile(rb"(?:[\xa1-\xc6][\x40-\x7e\xa1-\xfe]|[\0-\x7f])*+"),
}
_PAGES = (*_ALPHABETS, "cp932", "gbk", "cp1251", "cp949", "cp950")
_KNOWN_AS = {"cp932": "shift-jis", "cp950": "big5", "cp949": "euc-kr"}


def log_text(content: bytes, encoding: str | None) -> tuple[str, str, Decision]:
    """The text, the code page if that is a guess, and the decision."""
    if encoding is not None:
        return decoded(content, encoding), "", Decision("encoding", f"the encoding is {encoding}, as given")
    name = unicode_encoding(content)
    if name != "utf-8" or _read(content, name) is not None:
        return decoded(content), "", Decision("encoding", f"the encoding is {name.removesuffix('-sig')}")
    sample = b"\n".join(islice((line[:2000] for line in content.splitlines() if not line.isascii()), 200))
    texts = {page: text for page in _PAGES if (text := _read(content, page) and sample.decode(page, "ignore"))}
    # The western reading keeps what is UTF-8 already, as in a file that two programs have written.
    texts[_WESTERN] = decoded(sample)
    likely = [page for page in _PAGES if page in texts and _is_plausible(page, texts[page], sample)]
    page = likely[0] if likely else _by_statistics(sample, list(texts))
    text, shown = decoded(content, None if page == _WESTERN else page), _KNOWN_AS.get(page, page)
    if page == _WESTERN and likely and set(re.findall(r"[^\0-\x7f]", texts[page].lower())) <= set(_SIGNS + "äöüßé"):
        return text, page, Decision("encoding", f"the encoding is {shown}")
    word = max(re.findall(r"[\w°]*[^\0-\x7f][\w°]*", texts[page])[:5], key=len, default="")[:30]
    fix = f"{setting('encoding', shown)} to confirm it, or name another"
    return text, page, Decision("encoding", f"the encoding is guessed as {shown}, which gives '{word}'; {fix}", True)


def other_readings(name: str, page: str) -> tuple[str, ...]:
    """What a name would be in the other code pages, so that it is found in spite of a wrong guess."""
    if not page or name.isascii():
        return ()
    content = name.encode(page, "ignore")
    return tuple(dict.fromkeys(filter(None, [decoded(content), *(_read(content, other) for other in _PAGES)])))


def _read(content: bytes, encoding: str) -> str | None:
    with suppress(UnicodeDecodeError):
        return content.decode(encoding)
    return None


def _is_plausible(page: str, text: str, sample: bytes) -> bool:
    """A header has too few words for statistics, but its letters must be those of one language."""
    if page in _COMMON:
        return bool(_COMMON[page].fullmatch(sample))
    letters = set(re.findall(r"[^\0-\x7f]", text.lower())) - set(_SIGNS)
    if page == "cp1251":
        is_mixed = re.search("[a-z][\u0430-\u044f]|[\u0430-\u044f][a-z]|[\u0430-\u044f][\u0410-\u042f]", text)
        return not is_mixed and all("\u0430" <= letter <= "\u0451" for letter in letters)
    # A grave accent hardly starts a word, whereas the Czech letter in its place often does.
    is_odd = re.search(r"[^\0-\x7f]{4}|(?<![^\W\d])[^\0-\x7f]{2}(?![^\W\d])|(?<![^\W\d])[ÈèØø][a-z]|ßC", text)
    return not is_odd and any(letters <= set(alphabet) for alphabet in _ALPHABETS[page])


def _by_statistics(sample: bytes, pages: list[str]) -> str:
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=pages).best()
    return best.encoding if best is not None and best.encoding in pages else _WESTERN
