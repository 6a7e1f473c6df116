"""Logs in the layouts of instruments, and logs that invite a wrong reading.

Each is written here from the same four samples, so the right values are known by construction.
"""

import random
import sys
import tracemalloc

import numpy as np
import openpyxl
import pytest

from hydnet import InputError, load_log
from hydnet.facade import internals
from hydnet.scenario.log import datum_doubts
from hydnet.units import PRESSURE
from tests.support import case, run

TIMES, BARS = [0, 0.5, 1, 1.5], [40, 41.5, 43, 39.25]


def rows(pattern, *more):
    """{t} is the time, {p} the pressure, {n} the count; {0} and {1} come from `more`."""
    samples = enumerate(zip(TIMES, BARS, *more, strict=True))
    return "".join(pattern.format(*rest, n=n, t=t, p=p, ms=int(1000 * t)) + "\n" for n, (t, p, *rest) in samples)


def commas(text):
    return text.replace(".", ",")


PLAIN = "time [s],p [bar]\n" + rows("{t},{p}")
CLOCK, MILLIS = ["10:00:00", "10:00:00", "10:00:01", "10:00:01"], [0, 500, 0, 500]
DAYS = [commas(f"{(45720 + (36000 + time) / 86400) * 1e6:.4f}") for time in TIMES]
WINCC = '"VarName";"TimeString";"VarValue";"Validity";"Time_ms"\n'
TWO_TAGS = rows('"p";"04-03-2025 {0}";{p};1;{1}\n"q";"04-03-2025 {0}";7;1;{1}', CLOCK, DAYS)
LVM = "LabVIEW Measurement\t\nSeparator\tTab\nDecimal_Separator\t,\nDate\t2025/03/04\n***End_of_Header***\t\n\t\n"
BLOCK = (
    "Channels\t2\t\t\nSamples\t4\t4\t\nY_Unit_Label\tN\tbar\t\nX0\t0,0E+0\t0,0E+0\t\nDelta_X\t0,500000\t0,500000\t\n"
)
BLOCK += "***End_of_Header***\t\t\t\nX_Value\tF\tp\tComment\n"
SCOPE = "Name\tRun\nStarttime of export\t133293940795297500\tMittwoch\t11:27:59.529\n\nName\tq\tName\tp\n"
SCOPE += "SampleTime[ms]\t250\tSampleTime[ms]\t500\nPort\t851\tPort\t851\nOffset\t0\tOffset\t0\n"
SCOPE += "ScaleFactor\t1\tScaleFactor\t1\nUnit\t(None)\tUnit\tbar\n\n"
SIDE = ["Record Length,4", "Sample Interval,5.0e-01", ",", ","]

# The text, the column, and the keys. None may give a warning.
SURE = {
    "Campbell": (
        '"TOA5","Rig","CR6","7","Std.9","CPU:a.CR6","9","Fast"\n"TIMESTAMP","RECORD","p","U"\n"TS","RN","bar","Volts"\n'
        + '"","","Avg","Min"\n'
        + rows('"2025-03-04 10:00:0{t}",{n},{p},"NAN"'),
    ),
    "Graphtec": (
        "Model,GL240\nSampling interval,500ms\nStart time,2025-03-04,10:00:00\nAMP settings\n"
        + "CH,Signal name,Input,Range,Filter,Span\nCH1,p,DC,10V,Off,100,0,bar\nCH2,T,TEMP,TC_K,Off,200,0,degC\nData\n"
        + "Number,Date&Time,ms,p,CH2,Alarm1-10\nNO.,Time,ms,bar,degC,A1234567890\n"
        + rows("{n},2025/03/04 {0},{1},+ {p},BURNOUT,LLLLLLLLLL", CLOCK, MILLIS),
    ),
    "TwinCAT at two rates": (
        SCOPE + commas(rows("{0}\t7\t{ms}\t{p}", [0, 250, 500, 750])) + "1000\t7\t\t\n1250\t7\n\nEOF\n",
    ),
    "TwinCAT with Windows time stamps": (
        SCOPE + rows("{0}\t7\t{1}\t{p}", *([133293940800000000 + n * d for n in range(4)] for d in (2500000, 5000000))),
    ),
    "TIA": ("Trace;X(ms) [04.03.2025 10:00:00 141 UTC];p[%MD4]\n" + commas(rows("{n};{ms};{p}")), "p [bar]"),
    "WinCC": (WINCC + commas(TWO_TAGS) + '"$RT_COUNT$";9;;;\n', "p [bar]", {"time": "Time_ms"}),
    "WinCC trend": ("q Time;q ValueY;p Time;p ValueY\n" + rows("10:00:0{n};7;10:00:0{t};{p}"), "p ValueY [bar]"),
    "tags with units": ("time [s],sensor,value,unit\n" + rows("{t},T,20,degC\n{t},p,{p},bar"),),
    "tags at times of their own": ("t [s],what,x [bar]\n" + rows("{t},p,{p}\n{0},q,7", [0.1, 0.6, 1.1, 1.6]),),
    "numbered tags": ("t [s],channel,value [bar]\n" + rows("{t},1,7\n{t},2,{p}"), "2"),
    "phases are no tags": ("t [s],phase,p [bar]\n" + rows("{t},{0},{p}", ["rough", "rough", "fine", "fine"]),),
    "LabVIEW without times": (LVM + BLOCK + commas(rows("\t1.000\t{p:.3f}")),),
    "LabVIEW with times": (LVM + BLOCK + commas(rows("{t:.6f}\t1.000\t{p:.3f}")),),
    "LabVIEW in blocks": (
        LVM + BLOCK + commas(rows("{t}\t1\t{p}{0}", ["", "\n\t\n" + BLOCK.replace("0,0E", "1,0E"), "", ""])),
    ),
    "LabVIEW with a time for each": (
        LVM + "Y_Unit_Label\tN\t\tbar\t\nX_Value\tF\tX_Value\tp\tComment\n" + commas(rows("{n}\t1\t{t}\t{p}")),
    ),
    "Rigol": ("X,CH1,Start,Increment,\nSequence,Volt,0.0e+00,5.0e-01\n" + rows("{n},{p:e},"), "CH1 [bar]"),
    "Tektronix": (
        "Model,MSO44\nHorizontal Units,s\nSample Interval,0.5\nRecord Length,4\nVertical Units,bar\n\nTIME,p\n"
        + rows("{t:e},{p}"),
    ),
    "Tektronix without names": (rows("{0},,{t:.6f},  {p},", SIDE), "column 5 [bar]"),
    "PicoScope": ("Time;Channel A\n(ms);(V)\n\n" + commas(rows("{ms};{p:.8f}")), "Channel A [bar]"),
    "keys before names": (
        '"INTERVAL",5.0E-01\n"VERT_UNITS","s","bar"\n"SIGNAL","TIME","p"\n"DATA"\n' + rows("{t},{p}"),
    ),
    "a stated rate": ("# Sample rate: 2 Hz\np [bar],F [N]\n" + rows("{p},1"),),
    "one column": ("Abtastzeit: 500 ms\np [bar]\n" + rows("{p}"),),
    "a given interval": ("p [bar];F [N]\n" + rows("{p};1"), "p", {"interval": "500 ms"}),
    "a coarse clock": ("time,p [bar]\n" + rows("{0},{p}", CLOCK), "p", {"interval": 0.5}),
    "no header": (rows("{t},{p}"), "column 2 [bar]", {"header_row": 0, "time": "column 1 [s]"}),
    "the second table": ("time [s],p [psi]\n0,1\n1,2\n" + PLAIN, "p", {"header_row": 4}),
    "the second run": (PLAIN.replace("43", "0") + rows("{t},{p}"), "p", {"lines": "6-"}),
    "the first table": (PLAIN + "time [s],p [psi]\n2,1\n3,2\n", "p", {"lines": "-5"}),
    "newest first": ("time,p [bar]\n" + "".join(reversed(rows("10:00:0{t},{p}").splitlines(True))),),
    "ditto marks before": ("note\tt [s]\tp [bar]\n" + rows("{0}\t{t}\t{p}", ["cut", '"', '"', "end"]),),
    "ditto marks on both sides": ("t [s],a,p [bar],b\n" + rows("{t},{0},{p},{0}", ["cut", '"', '"', "end"]),),
    "a quotation over rows": ("t [s],p [bar],note\n" + rows("{t},{p},{0}", ['"big', "", 'cut"', '2" pipe']),),
    "a remark of two lines": ("t [s],note,p [bar]\n" + rows("{t},{0},{p}", ["", '"a,\nb ""c"""', "", ""]),),
    "a name of two lines": (PLAIN.replace("p [bar]", '"p\n[bar]"'),),
    "a comma in the last remark": ("t [s],p [bar],note\n" + rows("{t},{p},{0}", ["a", "feed, 5 mm", "", "b"]),),
    "a hash in the first row": ("note,t [s],p [bar]\n" + rows("{0},{t},{p}", ["#1 on", "", "", "#2"]),),
    "a blank between aligned cells": (
        "t[s]    T[K]   p[bar]   F[N]\n" + rows("{t:<4}  {0:>6}  {p:>7}  {n:>5}", [300, "", 1300.5, 301]),
    ),
    "a blank between single spaces": ("t[s] T[K] p[bar] F[N]\n" + rows("{t} {0} {p} 1", [300, "", 302, 301]),),
    "a date between spaces": ("time p[bar] F[N]\n" + rows("2025-03-04 10:00:0{t} {p} 1"),),
    "units between spaces": ("time F p\n[s] [N] [bar]\n" + rows("{t} 1 {p}"),),
    "remarks between spaces": ("t[s] p[bar] note\n" + rows("{t} {p} {0}", ["pump 2 on", "", "", "off"]),),
    "a column that is blank throughout": ("t[s]  T[K]  p[bar]  F[N]  note\n" + rows("{t:<4}        {p:<6}  7"),),
    "each row in one quoted cell": ("".join(f'"{line}"\n' for line in PLAIN.splitlines()),),
    "a date only where it changes": (
        "date,time,p [bar]\n"
        + rows("{0},{1},{p}", ["4.3.2025", "", "5.3.2025", ""], ["23:59:59", "23:59:59.5", "0:00:00", "0:00:00.5"]),
    ),
    "wide digits": (PLAIN.replace("0,40", "\uff10,\uff14\uff10"),),
    "remarks that look like values": ("note;t [s];p [bar]\n" + rows("{0};{t};{p}", ["start", "12:30", "2.5 kN", "x"]),),
    "a date and a blank remark between spaces": ("time p[bar] note\n" + rows("04.03.2025 10:00:0{t} {p}"),),
    "a temperature after a date": ("time  T_oil  p[bar]  note\n" + rows("04.03.2025 10:00:0{t}  38  {p}  ok"),),
    "names that are units too": ("Operator,Hans\ntime,P\ns,bar\n" + rows("{t},{p}"),),
    "a rate": ("strokes/min,n 1/min,Q l/min,t/s,p [bar]\n" + rows("{n},{n},{n},{t},{p}"),),
    "times that agree": ("clock,elapsed [ms],p [bar]\n" + rows("{0},{ms},{p}", CLOCK),),
    "a short year first": (
        "time,p [bar]\n"
        + rows("{0},{p}", ["24/03/04 23:59:59", "24/03/04 23:59:59.5", "24/03/05 0:00:00", "24/03/05 0:00:00.5"]),
    ),
    "unpadded milliseconds": ("time,p [bar]\n" + rows("{0}:{1},{p}", CLOCK, [5, 505, 5, 505]),),
    "thousands points": (
        "t [s];p [mbar]\n" + rows("{ms}e-3;{0}", ["40.000", "41.500", "43.000", "39.250"]),
        "p",
        {"decimal": ","},
    ),
    "a unit that was guessed": (PLAIN.replace("p [bar]", "p_N"), "p_N [bar]"),
    "two units": (PLAIN.replace("\n", "\ns,psi\n", 1), "p [bar]"),
    "gauge after all": (PLAIN.replace("p [", "p abs ["), "p abs [bar gauge]"),
    "an absorber": (PLAIN.replace("p [", "absorber ["), "absorber"),
    "zeros after a power cut": (PLAIN + "\n" * 100 + "\0" * 50,),
}

# Read rightly, with a warning that has these words.
DOUBTFUL = {
    "'t' and 'clock' disagree": ("t,clock,p [bar]\ns,,bar\n" + rows("{t},10:0{n}:00,{p}"),),
    "'Time_ms' and 'TimeString' disagree": (WINCC + commas(TWO_TAGS), "p [bar]"),
    "disagrees with the interval of 0.005 s": ("Sample Interval,0.005\n" + PLAIN,),
    "'phase' may be tags": ("t [s],p [bar],phase\n" + rows("{t},{p},{0}", ["cut", "idle"] * 2),),
    "different units": ("t [s],p [bar],unit\n" + rows("{t},{p},{0}", ["bar", "bar", "psi", "psi"]),),
    "'43' in 'p' and '500' beside it": ("t [s],p [bar],note\n" + rows("{t},{p}{0}", ["", ",a", ",500", ""]),),
    "'day' changes": ("day,time,p [bar]\n" + rows("{0},10:00:0{t},{p}", [1, 1, 2, 2]),),
    "line 3 seems to give other units": ("t,p\n[s],[bar]\n[ms],[psi]\n" + rows("{t},{p}"),),
    "for its unit alone": (PLAIN.replace("time", "delay"),),
    "it names no unit": ("dt = 0.5\np [bar],F [N]\n" + rows("{p},1"),),
    "line 4: a sample that is marked as a comment": (PLAIN.replace("1,43", "#0.7,99\n1,43"),),
    "line 4: a row without a number": (PLAIN.replace("1,43", "pump on\n1,43"),),
    "line 6: a footer with numbers": (PLAIN + "max,43\n",),
    "line 2: the numbers below the header": (PLAIN.replace("\n", "\nstart value,99\n", 1),),
    "line 5: a row has too few cells": ("t [s],p [bar],F [N]\n" + rows("{t},{p}{0}", [",1", ",1", ",1", ""]),),
    "the header has 4 names": ("t [s],p [bar],force, front [N]\n" + rows("{t},{p},1"),),
    "'40.000' is read as 40,": ("t [ms]\tp [bar]\n" + rows("{ms}\t{p:.3f}"),),
    "'40.000' is read as 40000,": (
        "t [s];p [mbar]\n"
        + commas(rows("{t};{p:.3f}"))
        .replace(";40,", ";40.")
        .replace(";41,", ";41.")
        .replace(";43,", ";43.")
        .replace(";39,", ";39."),
    ),
    "the factor 10 of 'p'": (SCOPE.replace("r\t1\n", "r\t10\n") + rows("{ms}\t7\t{ms}\t{p}"),),
    "absolute pressure": ("t [s],p [bar] (abs)\n" + rows("{t},{0}", [bar + 1.01325 for bar in BARS]),),
    "joined end to end": (LVM + BLOCK + commas(rows("\t1\t{p}{0}", ["", "\n\t\n" + BLOCK, "", ""])),),
    "the logging may have stopped": (
        WINCC + commas(TWO_TAGS) + f'"$RT_OFF$";"04-03-2025 10:00:01";0;2;{DAYS[-1]}\n',
        "p [bar]",
    ),
}

# Refused, with the key that settles it.
REFUSED = [
    ("set decimal", "Zeit [s]\tp [bar]\n0\t950\n1\t25.000\n"),
    ("set date_order", "time,p [bar]\n01/02/24 10:00,1\n03/09/24 10:00,2\n"),
    ("set interval", "time,p [bar]\n" + rows("{0},{p}", CLOCK)),
    ("set interval", "p [bar],F [N]\n" + rows("{p},1")),
    ("set time", "time,p [bar]\n" + rows("10:0{n},{p}")),
    ("set header_row = 6", PLAIN + "time [s],p [psi]\n2,1\n3,2\n"),
    ("set header_row = 0", rows("{t},{p}")),
    ('set lines = "-5"', PLAIN + rows("{t},{p}")),
    ("set delimiter", "t [s]\t\tp [bar]\tF [N]\n" + rows("{t}\t{p}\t1")),
    ("set delimiter", "t [s],p [bar],note\n0,40,a\n1,41,5,b\n2,42,c\n"),
    ("set delimiter", "t [s],p [bar],note\n0,40,\n1,41,5,\n2,42,c\n"),
    ("set header_row = 4", "t[s] p[bar]\n0 1\n1 2\nt[s] p[psi]\n2 1\n3 2\n"),
    ("set header_row = 6", PLAIN + "# time [s],p [psi]\n2,1\n3,2\n"),
    ("set header_row = 0", "t Weg A p q\n0 90 39 25\n1 91 40 25\n"),
    ("to give its unit", PLAIN.replace("p [bar]", "p (x10)")),
    ("there is no column", PLAIN.replace("p [bar]", "p [bar] (x10)")),
    ("set tags", "t [s],tag,p [bar]\n" + rows("{t},a,{p}\n{t},b,7")),
    ("call it 'p [bar]' or 'p [psi]'", PLAIN.replace("\n", "\ns,psi\n", 1)),
    ("another table starts here", LVM + BLOCK + "\t1\t2\n\t1\t2\n" + BLOCK.replace("bar", "psi") + "\t1\t2\n"),
]


@pytest.fixture
def read(tmp_path):
    def read(content, column="p", keys=None):
        """The times, the pressures in bar, and the warnings."""
        (tmp_path / "log").write_bytes(content if isinstance(content, bytes) else content.encode())
        log = internals(load_log(tmp_path / "log", **keys or {}))
        series = log.series(log.column(column))
        bars = series.log.in_si(series.column, PRESSURE) / 1e5
        return series.times.tolist(), bars.tolist(), log.warnings(*series.decisions, *datum_doubts(series.column))

    return read


@pytest.mark.parametrize("name", SURE)
def test_it_is_read_without_a_doubt(read, name):
    assert read(*SURE[name]) == (pytest.approx(TIMES, abs=1e-6), pytest.approx(BARS), [])


@pytest.mark.parametrize("words", DOUBTFUL)
def test_a_doubt_is_told(read, words):
    times, bars, warnings = read(*DOUBTFUL[words])
    assert (times, bars) == (pytest.approx(TIMES, abs=1e-6), pytest.approx(BARS))
    assert words in "\n".join(warnings)


@pytest.mark.parametrize(("words", "text"), REFUSED, ids=[words for words, _ in REFUSED])
def test_a_refusal_names_what_settles_it(read, words, text):
    with pytest.raises(InputError) as refusal:
        read(text)
    assert words in str(refusal.value)


def test_a_short_row_between_spaces_is_never_shifted(read):
    _, bars, warnings = read("t[s] T[K] p[bar] F[N]\n0 90 40 25\n1 41 25\n2 92 42 25\n")
    assert bars == pytest.approx([40, np.nan, 42], nan_ok=True)
    assert "line 3: a row has too few cells" in warnings[0]


def test_readings_marked_as_bad_are_gaps(read):
    invalid = WINCC + commas(TWO_TAGS).replace("43;1", "0;0")
    assert read(invalid, "p [bar]")[1] == pytest.approx([40, 41.5, np.nan, 39.25], nan_ok=True)
    assert np.isnan(read(PLAIN.replace("43", "9.91E+37"))[1][2])


@pytest.mark.parametrize(("order", "days"), [("dmy", 1), ("mdy", 31), ("ymd", 365)])
def test_the_order_of_dates_can_be_given(read, order, days):
    text = "time,p [bar]\n01/02/03 10:00,1\n02/02/03 10:00,2\n"
    assert read(text, "p", {"date_order": order})[::2] == ([0, 86400 * days], [])
    assert "set date_order" in read(text)[2][0]


@pytest.mark.parametrize(
    ("encoding", "time", "name"),
    [
        ("cp932", "時間", "供給圧力"),
        ("cp932", "時刻", "ポンプ"),
        ("gbk", "时间", "压力"),
        ("cp1250", "Čas", "Tlak čerpadla"),
        ("cp1250", "Czas", "Ciśnienie"),
        ("cp1251", "Время", "Давление"),
        ("cp949", "시간", "압력"),
        ("cp1252", "Temps", "Pression à l'entrée"),
    ],
)
def test_a_code_page_is_found_and_reported(read, encoding, time, name):
    content = PLAIN.replace("time", time).replace("p [", f"{name} [").encode(encoding)
    *found, warnings = read(content, name)
    assert (found, len(warnings)) == ([TIMES, BARS], 1)
    assert "set encoding" in warnings[0]
    assert read(content, name, {"encoding": encoding}) == (TIMES, BARS, [])
    # A scenario in the same code page is read as western, and must still find its column.
    assert read(content, name.encode(encoding).decode("cp1252", "replace"))[1] == BARS


@pytest.mark.parametrize(
    "keys",
    [
        {"encoding": "klingon"},
        {"encoding": "hex"},
        {"delimiter": "ab"},
        {"decimal": "x"},
        {"header_row": 99},
        {"lines": "9-3"},
        {"lines": "99-"},
        {"date_order": "ydm"},
        {"interval": "5"},
        {"tags": "x"},
    ],
    ids=str,
)
def test_a_bad_key_is_named(read, keys):
    with pytest.raises(InputError) as refusal:
        read(PLAIN, "p", keys)
    assert [fault.key for fault in refusal.value.faults] == list(keys)


def test_a_workbooks_numbers_say_nothing_about_its_text(tmp_path):
    book = openpyxl.Workbook()
    for row in (["t [s]", "F [N]"], [0.5, 950], [1.5, "25.000"]):
        book.active.append(row)
    book.save(path := tmp_path / "log.xlsx")
    assert "ambiguous" in internals(load_log(path)).column("F").refusal
    assert [each.values.tolist() for each in internals(load_log(path, decimal=",")).columns] == [
        [0.5, 1.5],
        [950, 25e3],
    ]


def test_tdms(read, tmp_path, monkeypatch):
    nptdms = pytest.importorskip("nptdms")
    with nptdms.TdmsWriter(tmp_path / "a.tdms") as writer:
        fast = nptdms.ChannelObject("run", "F", np.zeros(9), {"wf_increment": 0.25})
        slow = nptdms.ChannelObject("run", "p", np.array(BARS), {"wf_increment": 0.5, "unit_string": "bar"})
        writer.write_segment([nptdms.ChannelObject("idle", "p", np.zeros(2)), slow, fast])
    content = (tmp_path / "a.tdms").read_bytes()
    assert read(content, "p", {"sheet": "run"}) == (TIMES, BARS, [])
    assert "cut short" in read(content[:-16], "p", {"sheet": "run"})[2][0]
    with pytest.raises(InputError, match="name one of idle, run"):
        read(content)
    monkeypatch.setitem(sys.modules, "nptdms", None)
    with pytest.raises(InputError, match=r"hydnet\[tdms\]"):
        read(content)


def test_a_long_log_takes_a_few_times_its_size_in_memory(tmp_path):
    table = np.random.default_rng(1).uniform(10, 99, (2000, 100)).round(4)
    np.savetxt(path := tmp_path / "log.csv", table, "%.4f", ",", header=",".join(f"p{n}" for n in range(100)))
    load_log(path)
    tracemalloc.start()
    log = load_log(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert np.array_equal(np.array([column.values for column in internals(log).columns]).T, table)
    assert peak < 5 * path.stat().st_size


def test_a_damaged_log_is_read_or_refused(read):
    chance, logs = random.Random(7), [*SURE.values(), *DOUBTFUL.values()]
    for _ in range(1000):
        text, *rest = chance.choice(logs)
        for _ in range(chance.randrange(1, 4)):
            start = chance.randrange(len(text) + 1)
            text = (
                text[:start] + chance.choice([*',;.:"\n\t #-/[(x9', ""]) + text[start + chance.choice((0, 1, 9, 99)) :]
            )
        try:
            times, bars, _ = read(text, *rest)
        except InputError:
            continue
        assert len(times) == len(bars)
        assert np.all(np.diff(times) >= 0)


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("t [s],F [N]\ns,kn\n0,1\n1,25\n2,3\n", "the row below says 'kn'"),
        ("t [s],F [N]\n0,-950\n1,-25.125\n2,-980\n", "'-25.125' is read as"),
        ("t [s],F [N],Quality\n0,5,Good\n1,0,Bad\n2,5,Good\n", "line 3 is marked 'Bad'"),
        ("t [s],Name,Value [N]\n0,rough,1\n1,rough,2\n2,finish,3\n3,finish,4\n4,rough,5\n", "may be tags"),
    ],
)
def test_a_log_that_may_mislead_opens_with_a_warning(tmp_path, text, doubt):
    (tmp_path / "log.csv").write_text(text)
    follow = {
        "parameter": "cut.fz",
        "log": load_log(tmp_path / "log.csv"),
        "column": "Value" if "Value" in text else "F",
    }
    assert any(doubt in warning for warning in run(case("round_pad"), 1, follow=[follow]).warnings)


def test_a_valve_port_is_no_absolute_pressure(tmp_path):
    (tmp_path / "log.csv").write_text("t [s],Pressure (A) [bar],Pressure (a) [bar]\n0,40,40\n1,41,41\n")
    assert [column.says_absolute for column in internals(load_log(tmp_path / "log.csv")).columns[1:]] == [False, True]
