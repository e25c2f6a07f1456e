import io

import pytest
from openpyxl import Workbook

import biomodel

MODEL = "components: {EGF: , ERK: {range: [0, 4000]}, Gli: boolean, MEK: boolean, p53: {max: 2}}\nrules: if EGF high then ERK high"
CLEAN = 'condition,clamp:EGF,ERK,p53\nplain,0.5,120.5,1.4\n"dosed, twice",high,"[1000, 2000)",\nfaint,,<0.05,high\n'
MIDAS = "TR:c:CellLine,TR:EGF,TR:Gli,TR:MEKi,DA:ALL,DV:ERK,DV:p53\n1,1,0,0,0,0,0\n1,1,0,0,10,0.5,1\n1,1,0,0,10,0.7,NaN\n1,,1,1,10,0.1,0.5\n"


@pytest.fixture
def read(write):
    def read(contents, name="d.csv", **options):
        data = write(name, contents) if isinstance(contents, str | bytes) else contents
        result = biomodel.compare(write("m.yaml", MODEL), data, **options)
        read.warnings = [warning.message for warning in result.warnings]
        return [
            (
                f.name,
                {k: str(v) for k, v in f.clamp.items()},
                {m.name: str(m.measured) for m in f.measurements},
            )
            for f in result.conditions
        ]

    return read


def workbook(*sheets):
    book = Workbook()
    for rows in sheets:
        sheet = book.create_sheet(f"run{len(book.worksheets)}")
        for row in rows:
            sheet.append(row)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


ROWS = [
    ["condition", "clamp:EGF", "ERK", "p53"],
    ["plain", 0.5, 120.5, 1.4],
    ["dosed, twice", "high", "[1000, 2000)", None],
    ["faint", None, "<0.05", "high"],
]


def test_a_plain_table(read):
    assert read(CLEAN) == [
        ("plain", {"EGF": "0.5"}, {"ERK": "120.5", "p53": "1.4"}),
        ("dosed, twice", {"EGF": "[0.7, 1]"}, {"ERK": "[1000, 2000)"}),
        ("faint", {}, {"ERK": "[0, 0.05)", "p53": "2"}),
    ]


@pytest.mark.parametrize(
    "saved",
    [
        'Condition;Clamp: egf;erk;P53\nplain;0,5;120,5;1,4\ndosed, twice;High;"[1000; 2000)";NA\nfaint;;< 0,05;high\n',
        "Blots of 3 May\n\n" + CLEAN.replace("\n", "\n,,,\n"),
        "sep=,\n" + CLEAN.replace('"[1000, 2000)"', "[1000, 2000)").replace("\n", ",,\r\n"),
        " condition \t clamp:EGF\tERK\tp53\nplain\t.5\t1.205e2\t 1.4\ndosed, twice\thigh\t[1000,2000)\tn/a\nfaint\t-\t<0.05\thigh".encode(
            "utf-16"
        ),
        CLEAN.replace("condition", ""),
        workbook([["Notes"]], [["Blots"], [], *ROWS]),
    ],
    ids=["semicolons", "title", "unquoted interval", "padded", "row names", "xlsx"],
)
def test_tables_as_people_save_them(read, saved):
    assert read(saved) == read(CLEAN)


def test_a_data_frame(read):
    frame = pytest.importorskip("pandas").DataFrame(ROWS[1:], columns=ROWS[0])
    assert read(frame) == read(frame.set_index("condition")) == read(CLEAN)


def test_midas(read):
    assert read(MIDAS) == [
        ("EGF", {"EGF": "1", "Gli": "0"}, {"ERK": "2400", "p53": "2"}),
        ("Gli + MEKi", {"EGF": "0", "Gli": "1", "MEK": "0"}, {"ERK": "400", "p53": "1"}),
    ]
    assert [name for name, _, _ in read(MIDAS, time=0)] == ["EGF"]
    assert "Gli + MEKi" in read.warnings[0]


def test_normalize(read):
    assert [m["ERK"] for _, _, m in read("ERK\n10000\n30000\n15000", normalize=True)] == ["0", "4000", "1000"]
    assert [m["ERK"] for _, _, m in read(MIDAS.replace("0.7", "700"), normalize=True)] == ["4000", "0"]


def test_unknown_columns_can_be_ignored_aloud(read):
    assert read("ERK,notes\n1,fine", ignore_unknown=True) == [("condition 1", {}, {"ERK": "1"})]
    assert "notes" in read.warnings[0]


@pytest.mark.parametrize(
    ("contents", "options", "words"),
    [
        ("", {}, "empty"),
        ("1,2\n3,4", {}, "no header"),
        ("ERK\n", {}, "no rows"),
        ("clamp:EGF\n1", {}, "measures no component"),
        ("ERK,EKR\n1,2", {}, 'd.csv:1:5: the model has no component "EKR"'),
        ("ERK,erk\n1,2", {}, "repeats"),
        ("ERK,p53\n1,2\n5000,1", {}, "d.csv:3:1: 5000 is outside the range"),
        ("ERK\n-3", {}, "--normalize"),
        ("ERK,p53\n1,5,2", {}, "more cells"),
        ("ERK;p53\n1,250;1", {}, "could mean 1250"),
        ("ERK;p53\n1.250;0,5", {}, "could mean 1250"),
        ("ERK\nhihg", {}, "Did you mean high?"),
        ("ERK\n#DIV/0!", {}, "d.csv:2:"),
        ("clamp:MEK,ERK\n0.5,1", {}, "whole levels"),
        ('condition,ERK\n"a,1\nb,2\n', {}, "quote"),
        ("ERK\n1", {"time": 5}, "MIDAS"),
        ("ERK\n1", {"tolerance": 10}, "from 0 to 1"),
        (MIDAS, {"time": 5}, "The times are 0, 10."),
        (MIDAS, {"cell_line": "x"}, "Known cell lines: c."),
        (MIDAS.replace("0.7", "700"), {}, "--normalize"),
        (MIDAS.replace("1,,1", "1,50,1"), {}, "1, 0 or blank"),
        (MIDAS.replace("DA:ALL", "DA:ERK"), {}, "DA:p53"),
        ("TR:a:CellLine,TR:b:CellLine,DA:ERK,DV:ERK\n1,0,1,1\n0,1,1,1", {}, "--cell-line"),
        (workbook(ROWS, ROWS), {}, "--sheet"),
        (workbook([["ERK"], ["=1+1"]]), {}, "no saved value"),
        (b"PK\x03\x04broken", {}, "xlsx"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "",
)
def test_mistakes(read, contents, options, words):
    with pytest.raises(biomodel.InputError) as caught:
        read(contents, **options)
    assert words in str(caught.value)
