"""One small log, saved in many ways."""

import datetime
import random

import numpy as np
import openpyxl
import pytest

from hydnet import InputError
from hydnet.facade import internals
from hydnet.files.logs import load_log, rows
from hydnet.units import FORCE, PRESSURE, SHARE

TIMES, PRESSURES, FORCES = [0, 0.5, 1, 1.5], [16.25e5, 16.5e5, 17e5, 1.125e5], [1500, -20.5, 0, 12000]
ROWS = ["0,16.25,1500", "0.5,16.5,-20.5", "1,17,0", "1.5,1.125,12000"]
BODY = "\n".join(ROWS) + "\n"
CLEAN = "time [s],p [bar],F [N]\n" + BODY
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")


def clocked(header, *stamps):
    return f"{header},p [bar],F [N]\n" + "".join(
        f"{stamp},{row.partition(',')[2]}\n" for stamp, row in zip(stamps, ROWS, strict=True)
    )


SAVINGS = {
    "clean": CLEAN,
    "semicolons and decimal commas": EUROPEAN,
    "tabs and decimal commas": EUROPEAN.replace(";", "\t"),
    "bars": CLEAN.replace(",", " | "),
    "spaces": CLEAN.replace(",", "   "),
    "spaces and decimal commas": EUROPEAN.replace(";", " "),
    "space after commas": CLEAN.replace(",", ", "),
    "quoted decimal commas": '"' + EUROPEAN.strip().replace(";", '","').replace("\n", '"\n"') + '"',
    "declared separator": "sep=;\n" + EUROPEAN,
    "thousands points": EUROPEAN.replace("1500", "1.500").replace("12000", "12.000,0"),
    "thousands commas": CLEAN.replace("1500", '"1,500"').replace("12000", '"12,000"'),
    "exponents": EUROPEAN.replace("1500", "1,5E+03").replace("-20,5", "−2,05E+01"),
    "title rows": "Rig 4; run 2\nDate,2024-05-01\nRate,2\n\n" + CLEAN,
    "padded title rows": "Prüfstand;;\nRate;2;\n;;\n" + EUROPEAN + ";;\n;;\n",
    "units row": "Test 7\ntime,p,F\ns,bar,N\n" + BODY,
    "bracketed units row": "t,p,F\n[s],[bar],[N]\n\n" + BODY,
    "dashes for units": CLEAN.replace("\n", "\ns,-,-\n", 1),
    "capitals": CLEAN.upper(),
    "month names": clocked("at", *(f"13 May 2024 10:00:{time:04.1f}" for time in TIMES)),
    "round brackets": "TIME(s),p(bar),F (N)\n" + BODY,
    "units spelt out": "Zeit in s,p / bar,F_N\n" + BODY,
    "units in cells": "time [s],p,F\n" + "".join("{},{} bar,{}N\n".format(*row.split(",")) for row in ROWS),
    "blank rows and a footer": CLEAN.replace("\n", "\n\n") + "End of log\n",
    "comments": "# logger 2\n# " + CLEAN.replace("1,17", "# paused\n1,17"),
    "repeated header": CLEAN.replace("1,17", "time [s],p [bar],F [N]\n1,17"),
    "trailing separators": CLEAN.replace("\n", ",\n"),
    "index and remarks": ",time [s],p [bar],F [N],note\n" + "".join(f'{n},{r},"a, b"\n' for n, r in enumerate(ROWS)),
    "milliseconds": clocked("t [ms]", 0, 500, 1000, 1500),
    "unix time": clocked("time [s]", 1714557600.1, 1714557600.6, 1714557601.1, 1714557601.6),
    "midnight": clocked("Uhrzeit", "23:59:59.5", "00:00:00", "00:00:00.5", "0:00:01.000"),
    "minutes and seconds": clocked("time", "10:59.0", "10:59.5", "11:00.0", "11:00.5"),
    "noon": clocked("time", "12:59:59 PM", "12:59:59.5 PM", "1:00:00 PM", "1:00:00.5 PM"),
    "summer time": clocked(
        "stamp", *(f"2024-03-31T{t}" for t in ("01:59:59+01:00", "01:59:59.5+01:00", "03:00:00+02:00", "01:00:00.5Z"))
    ),
    "day first": clocked("at", "01/02/24 23:59:59", "01/02/24 23:59:59.5", "02/02/24 0:00", "02/02/24 0:00:00.5"),
    "month first": clocked("at", "2/1/2024 23:59:59", "2/1/2024 23:59:59.5", "2/2/2024 0:00", "2/2/2024 0:00:00.5"),
    "date beside time": clocked(
        "Date,Time", "31.12.2024,23:59:59", "31.12.2024,23:59:59.5", "01.01.2025,00:00:00", "01.01.2025,00:00:00.5"
    ),
}

FAULTS = {
    "line 4: the time runs backwards by 0.3 s": CLEAN.replace("1,17", "0.2,17"),
    "line 5: the time is the same": "Title\n\n" + CLEAN.replace("0.5,16", "0,16").replace("1,17", "0,17"),
    "line 3: 'time' is empty": CLEAN.replace("\n0.5,", "\n,"),
    "line 2: it has 4 cells": "time [s],p [bar],F [N]\n" + EUROPEAN.partition("\n")[2].replace(";", ","),
    "line 2: in 'p', '1.250' is ambiguous: write '1250' or '1.25'": "time [s];p [bar]\n0;1.250\n1;1.300\n",
    "line 2: in 'p', '1,250' is ambiguous": "time [s]\tp [bar]\n0\t1,250\n1\t1,300\n",
    "[hh:mm] or [mm:ss]": clocked("time", "10:00", "10:01", "10:02", "10:03"),
    "'2 psi' is not in bar": CLEAN.replace("16.5", "2 psi"),
    "call it 'p [bar]'": CLEAN.replace(" [bar]", ""),
    "'kg' is not a unit of pressure": CLEAN.replace("bar", "kg"),
    "2 columns are called 'p'": CLEAN.replace("F [N]", "p [psi]"),
    "did you mean 'p1'?": CLEAN.replace("p [", "p1 ["),
    "is a time": CLEAN.replace("time [s]", "T [degC]"),
    "header row": BODY,
    "no table found": "",
    "line 7: the time runs backwards by 2 s": CLEAN + '2,"3\n' + BODY * 5,
}


@pytest.fixture
def saved(tmp_path):
    def load(text, encoding="utf-8"):
        (tmp_path / "log.csv").write_bytes(text.encode(encoding))
        return load_log(tmp_path / "log.csv")

    return load


def column(log, name, kind):
    return internals(log).in_si(internals(log).column(name), kind).tolist()


def assert_is_the_log(log):
    assert internals(log).times().tolist() == pytest.approx(TIMES, abs=1e-9)
    assert column(log, "p", PRESSURE) == pytest.approx(PRESSURES)
    assert column(log, "F", FORCE) == pytest.approx(FORCES)


@pytest.mark.parametrize("saving", SAVINGS)
def test_each_way_of_saving_gives_the_same_log(saved, saving):
    assert_is_the_log(saved(SAVINGS[saving]))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_encodings_and_line_ends(saved, encoding):
    assert_is_the_log(saved(SAVINGS["padded title rows"].replace("\n", "\r\n"), encoding))


@pytest.mark.parametrize("message", FAULTS)
def test_a_fault_is_named_with_its_line(saved, message):
    with pytest.raises(InputError) as refusal:
        log = saved(FAULTS[message])
        internals(log).times(), column(log, "p", PRESSURE)
    assert "log.csv" in str(refusal.value)
    assert message in str(refusal.value)


@pytest.mark.parametrize("cell", ["", "NaN", "#N/A", "ERR", "overload"])
@pytest.mark.parametrize(("value", "line"), [("16.25", 2), ("1.125", 5)])
def test_a_gap_is_kept_and_named(saved, cell, value, line):
    log = saved(CLEAN.replace(value, cell))
    assert len(log) == 4
    assert internals(log).gap(internals(log).column("p")).startswith(f"line {line}: 'p' is")


def test_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Notes on the rig"])
    sheet = book.create_sheet("run 1")
    for row in (["Spindle test"], [], [None, "time", "p", "F", "duty"], [None, None, "bar", "N", "%"]):
        sheet.append(row)
    for time, pressure, force in zip(TIMES, PRESSURES, ["1500", "-20,5", 0, 12000], strict=True):
        sheet.append(
            [None, datetime.datetime(2024, 5, 1) + datetime.timedelta(seconds=time), pressure / 1e5, force, 0.5]
        )
        sheet.cell(sheet.max_row, 5).number_format = "0%"
    book.save(path := tmp_path / "log.xlsx")
    assert_is_the_log(load_log(path))
    assert column(load_log(path), "duty", SHARE) == [0.5] * 4

    book.copy_worksheet(sheet).title = "run 2"
    book.save(path)
    assert_is_the_log(load_log(path, "run 2"))
    with pytest.raises(InputError, match="name one of run 1, run 2"):
        load_log(path)
    path.write_bytes(path.read_bytes()[:2000])
    with pytest.raises(InputError, match="not a workbook"):
        load_log(path)


def test_limits_are_stated(saved, monkeypatch):
    monkeypatch.setattr(rows, "MOST_CELLS", 9)
    with pytest.raises(InputError, match="may have 1000000 rows and 9 cells"):
        saved(CLEAN)


def test_a_damaged_log_is_read_or_refused(saved):
    chance, read = random.Random(4), 0
    for _ in range(600):
        text = chance.choice(list(SAVINGS.values()))
        for _ in range(chance.randrange(1, 4)):
            start = chance.randrange(len(text) + 1)
            text = (
                text[:start]
                + chance.choice([*',;.:"\n\t #-/[(x9', "", "e999"])
                + text[start + chance.choice((0, 1, 9, 99)) :]
            )
        try:
            log = saved(text)
            assert np.all(np.diff(internals(log).times()) >= 0)
            assert len(column(log, "p", PRESSURE)) == len(log)
            read += 1
        except InputError:
            pass
    assert 50 < read < 550
