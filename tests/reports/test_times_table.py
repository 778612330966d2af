import pytest

from labeltool.errors import LabeltoolError
from labeltool.reports.report import analyse, build_report
from labeltool.reports.times_table import read_times_table
from tests.reports.simulation import Simulation, write_marks

HEADER = "file,labeler,mode,corpus,labeling_seconds,speech_seconds\n"
CLEAN = HEADER + "a,Zoë,scratch,news,1234,10.25\nb,Zoë,default,news,900.5,8.125\n"
TABLE_ONE = {
    "JM": (98184, 1046.91, 93.78, 87346, 1068.16, 81.77),
    "KB": (166810, 1052.73, 158.46, 137004, 996.80, 137.44),
    "LM": (196941, 913.87, 215.50, 182647, 872.33, 209.38),
    "AM": (6625, 45.69, 144.99, 21904, 132.71, 165.05),
    "CH": (41416, 393.30, 105.30, 41641, 295.85, 140.75),
    "Group": (509976, 3452.51, 147.71, 470542, 3365.85, 139.80),
}
"""Syrdal et al. 2001: labeling time, speech time and RTF from Scratch, then from Default."""


@pytest.fixture
def table(tmp_path):
    def write(content):
        path = tmp_path / "times.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


def read(path, notes=None):
    entries = read_times_table(path, ([] if notes is None else notes).append)
    return [(e.labeler, e.mode, e.labeling_seconds, e.speech_seconds) for e in entries]


@pytest.mark.parametrize("with_group_rows", [False, True])
def test_the_papers_times_give_its_rtfs(table, with_group_rows):
    rows = [
        f"{name}-{mode}.TextGrid,{name},{mode},all,{figures[at]},{figures[at + 1]}\n"
        for name, figures in TABLE_ONE.items()
        for mode, at in (("Scratch", 0), ("Default", 3))
        if with_group_rows or name != "Group"
    ]
    report = build_report(table(HEADER + "".join(rows)))
    group = report.speed.rtf["group"]
    assert (round(group["scratch"], 2), round(group["default"], 2)) == (147.71, 139.80)
    for name in list(TABLE_ONE)[:-1]:
        assert list(report.speed.rtf[name].values()) == pytest.approx(
            TABLE_ONE[name][2::3], abs=0.011
        )
    assert report.bias == {}
    assert any("covers speed alone" in note for note in report.notes)


@pytest.mark.parametrize(
    "content",
    [
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("cp1252"),
        CLEAN + "Total,,scratch,,1234,10.25\n",
        CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
        CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace(",", ";").replace(".", ",").replace("1234", "1.234"),
        CLEAN.replace(",", ";").replace(".", ",").replace("1234", "1\u202f234,0"),
        CLEAN.replace("1234", '"1,234"'),
        CLEAN.replace("1234", "0:20:34").replace("900.5", "9.005E+02"),
        CLEAN.replace("Zoë,default", " ZOE\u0308 , Default "),
        CLEAN.replace("labeling_seconds", "Labelling time (s)").replace("labeler", "Labeller"),
        "sep=;\nTimes, spring term\n\n"
        + CLEAN.replace(",", ";")
        + ";;;;;\nTotal;;;;2134.5;18.375\n",
        CLEAN.replace("\na,", "\n,,,,s,s\na,").replace("\nb,", "\n" + HEADER + "b,"),
        "\n".join(",".join(reversed(line.split(","))) + ",x" for line in CLEAN.splitlines()),
    ],
)
def test_a_table_reads_the_same_however_it_was_saved(table, content):
    assert read(table(content)) == [
        ("Zoë", "scratch", 1234, 10.25),
        ("Zoë", "default", 900.5, 8.125),
    ]


@pytest.mark.parametrize("cell", ["", "n/a", "NaN", "inf", "#DIV/0!", "0"])
def test_a_row_without_a_time_is_left_out_of_speed_and_named(table, cell):
    report = build_report(table(CLEAN + f"c,Zoë,default,news,50,{cell}\n"))
    assert report.speed.totals["group"]["default"].files == 1
    assert "lack of a time in times.csv: line 4." in report.notes[0]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "is empty"),
        (HEADER, "no rows of times"),
        (CLEAN.replace(",mode", ",kind"), "no column mode"),
        (CLEAN.replace("corpus", "Mode"), "two columns for mode"),
        (CLEAN.replace("default", "auto"), "line 3: 'auto' is no mode"),
        (CLEAN.replace("b,Zoë", "b,"), "line 3: the labeler is missing"),
        (CLEAN.replace("1234", "about 9"), "line 2: labeling_seconds 'about 9' is not a number"),
        (CLEAN.replace("1234", "-9"), "line 2: labeling_seconds '-9' is not a number"),
        (CLEAN.replace("1234", "1e300"), "no possible duration"),
        (CLEAN.replace("10.25", "10,25"), "line 2, has more cells"),
        (HEADER + 'a,Zoë,scratch,news,"1,234",10\n', "could be 1.234 or 1234"),
    ],
)
def test_a_table_that_could_be_misread_is_refused_with_its_line(table, content, message):
    with pytest.raises(LabeltoolError, match=message):
        read(table(content))


def test_a_labeler_called_group_is_not_mistaken_for_everybody(table):
    rtf = build_report(table(CLEAN + "c,group,default,news,50,10\n")).speed.rtf
    assert rtf["Group"]["default"] == 5
    assert rtf["group"]["default"] == pytest.approx(950.5 / 18.125)


@pytest.mark.parametrize("layout", ["{who}\\{stem}.TextGrid", "{stem}_{who}.TextGrid"])
def test_a_table_with_its_files_reports_as_the_study_would(table, tmp_path, layout):
    sample, rows = Simulation(16, 2, shared=0.25).sample(), []
    for file in sample.files:
        stem = file.recording.partition("/")[2]
        name = layout.format(who=file.labeler, stem=stem)
        write_marks(file.marks, tmp_path / name.replace("\\", "/"))
        write_marks(
            [default for _, default in file.against_defaults], tmp_path / f"{stem}.TextGrid"
        )
        times = f"{file.open_seconds},{file.speech_seconds}"
        rows.append(f"{name},{file.labeler},{file.mode},news,{times},{stem}.TextGrid\n")
    report = build_report(table(HEADER.replace("\n", ",defaults\n") + "".join(rows)))
    direct = analyse(sample)
    assert report.notes == []
    assert report.agreement["all"].recordings == 4
    for part in ("bias", "accuracy", "anchoring", "agreement"):
        assert getattr(report, part) == getattr(direct, part)
