"""Files as programs and instruments save them: what is read, and what is said."""

import re
import subprocess
import sys

import numpy as np
import pandas
import pytest

import bo

from ..warned import our_warnings

X, ETA = [5, 6, 7, 8, 9], [0, 3, 4, 2, 1]


def rows(form, x=X, eta=ETA):
    """A line for each point. n counts from 1, and temp is a third column."""
    points = enumerate(zip(x, eta, strict=True), 1)
    return "".join(
        form.format(x=a, eta=b, n=n, temp=n / 8 + 7) + "\n" for n, (a, b) in points
    )


@pytest.fixture
def read(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def read(text, **options):
        """The profile, or None, and all that was said."""
        (tmp_path / "w.txt").write_text(text, "utf-8")
        with our_warnings() as caught:
            try:
                profile, said = bo.Profile.read("w.txt", **options), []
            except ValueError as error:
                profile, said = None, [str(error)]
        return profile, "\n".join([str(w.message) for w in caught] + said)

    return read


FRAME = pandas.DataFrame({"range": X, "z": ETA})
PLAIN = rows("{x},{eta}")
ORDINARY = {
    "a Series": pandas.Series(ETA, X).to_csv(),
    "a DataFrame": FRAME.to_csv(),
    "one without names": pandas.DataFrame({0: X, 1: ETA}).to_csv(),
    "one with spaces": FRAME.to_csv(sep=" "),
    "one that is printed": FRAME.to_string(),
    "R's write.table": '"x" "V2"\n' + rows('"{n}" {x} {eta}'),
    "R's write.csv2": '"";"x";"eta"\n' + rows('"{n}";{x};{eta},0'),
    "an empty column": "x\tnote\teta\ttemp\n" + rows("{x}\t\t{eta}\t{temp}"),
    "an empty cell": "x\tok\teta\tT\n" + rows("{x}\t1\t{eta}\t7.5").replace("7\t1", "7\t"),
    "one in fixed widths": "x ok eta T\n"
    + rows("{x}  1  {eta}  {temp}").replace("7  1", "7   "),
    "tabs as padding": rows("{x}\t\t{eta}").replace("7\t", "7.0000000"),
    "a semicolon and a tab": rows("{x},0;\t{eta},0"),
    "a closing note": f"x,eta\n{PLAIN}Stopped after cast 2, battery low\n",
    "comments on each row": rows("{x},{eta} % click {n}"),
    "a long header": "# x temp eta\n" + "# gain = high\n" * 1500 + rows("{x} {temp} {eta}"),
    "a dated title": "2021-03-04 12:00:00\n" + rows("{x} {eta}"),
    "a date in a comment": "# Date: 2021-03-04\n" + rows("{x} {eta}"),
    "a snapshot": "# t=0.5 s\n" + rows("{x} {eta}"),
    "the second of two": "# Second run\n" + rows("{x} {eta}"),
    "Fortran": rows(" 0.{x}000E+01 0.{eta}000D+01").replace("0.0000D+01", "0.1000-310"),
    "a heading of two lines": '"x\n(m)","eta\n(m)"\n' + PLAIN,
    "the wave first": "eta,range\n" + rows("{eta},{x}"),
    "a repeated click": PLAIN.replace("7,4", "7,3.95\n7,4.05"),
    "shuffled rows": "x,u\n7,4\n5,0\n9,1\n6,3\n8,2\n",
}


@pytest.mark.parametrize("name", ORDINARY)
def test_an_ordinary_file_is_read_in_silence(read, name):
    profile, said = read(ORDINARY[name])
    assert said == ""
    np.testing.assert_allclose([profile.x, profile.values], [X, ETA], atol=1e-300)


@pytest.mark.parametrize("ending", ["", ",,"])
def test_curves_of_unequal_length_side_by_side(read, ending):
    text = "a,,b,\nX,Y,X,Y\n1,1,0,2\n2,2,1,3\n" + rows("{x},{eta}" + ending)
    assert read(text, columns=(0, 1))[0].x.tolist() == [1, 2, *X]
    assert read(text, columns=(2, 3))[0].values.tolist() == [2, 3]


@pytest.mark.parametrize("form", ["{eta}.5-", "({eta}.5)"])
def test_a_ledgers_minus_sign_is_kept(read, form):
    profile, _ = read("x,eta\n" + rows("{x}," + form))
    assert profile.values.tolist() == [-eta - 0.5 for eta in ETA]


@pytest.mark.parametrize("order", [1, -1])
def test_a_marker_for_a_missing_value_is_named_by_its_line(read, order):
    x, eta = np.arange(40)[::order], np.cos(np.arange(40) / 5)
    eta[6] = -999
    assert "-999 at line 8 is far" in read("x,eta\n" + rows("{x},{eta}", x, eta))[1]


def test_a_curve_may_begin_at_the_point_0_1(read):
    profile, said = read("".join(f"{x:g},{np.cos(x):g}\n" for x in np.arange(9) / 4))
    assert profile.x[0] == 0 and said == ""


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x,y,z\n" + rows("{x},{temp},{eta}"), r"also 2 z.*columns=\(0, 1\)"),
        ("x,zeta,u\n" + rows("{x},{eta},{temp}"), "also 1 zeta"),
        (",depth,sigma\n" + rows("{x},{eta},{temp}"), "also 0"),
        ("X_Value\tA\tB\n" + rows("\t{temp}\t{eta}"), "also 0 X_Value"),
        ("x,depth,temp\n" + rows("{x},{eta}m,{temp}"), "also 1 depth"),
        (rows("{x},NaN,{temp}"), "also 1"),
        ("x,eta,temp\n" + rows("{x},NaN,{temp}"), "line 2 has 'NaN' in column 1 eta"),
        ("depth,range\n" + rows("{eta},{x}"), "x turns back at line 5.*columns="),
        (f"{PLAIN}\n" + rows("{x}.5,{eta}"), "line 7.*several curves"),
        ("t,x,u\n" + rows("0,{x},{eta}") + rows("1,{x},{n}"), "one curve"),
        (pandas.Series(ETA).to_csv(), "row numbers"),
        (f"0,1\n{PLAIN}", "line 1 is taken for pandas' headings"),
        (f"x,eta\n4m,0m\n{PLAIN}", "line 2 is skipped"),
        (f"{PLAIN}10m,0m\n", "line 6 is skipped"),
        ("x eta T\n" + rows("{x} {eta} {temp}").replace("7 4", "7"), "line 4 has fewer"),
        (PLAIN.replace(",2", ",-9.99"), "-9.99 at line 4"),
        (PLAIN.replace(",2", ",-32768").replace(",4", ",-32768"), "-32768 at line"),
        (PLAIN.replace(",2", ",9999").replace(",3", ",-999"), "9999 at line 4"),
        (PLAIN.replace("7,4", "7,3.7\n7,4.3"), "line 4 repeats x = 7.*mean"),
        (PLAIN.replace(",2", ",-888").replace(",3", ",-777"), "-888 at line 4"),
        ("5 2\n" + rows("1{x} {eta}"), "5 is also the number of rows"),
        ("Figure 3\n" + rows("{x} {eta}"), "In w.txt, line 1 is skipped"),
        (f"{PLAIN}Source: our tank, 2019\n", "In w.txt, line 6 is skipped"),
        ("Time (s) Water level (m)\n" + rows("{x} {eta}"), "mirrors the wave"),
        ("# Column 1: time (s)\n# Column 2: level\n" + rows("{x} {eta}"), "mirrors"),
        ('VARIABLES = "time", "eta"\nZONE I=5\n' + rows("{x} {eta}"), "mirrors"),
        (f"X (s),eta\n{PLAIN}", "mirrors the wave"),
        (f"Time [s],eta\n{PLAIN}", "mirrors the wave.*speed="),
        (f"# elapsed, eta\n{rows('{x} {eta}')}", "mirrors the wave"),
        (f"n,eta\nms,m\n{PLAIN}", "mirrors the wave"),
        ("eta,t\n" + rows("{eta},{x}"), "mirrors the wave"),
        (rows("2021-03-0{x},{eta}"), "timestamps.*speed="),
        (rows("2021-03-0{x},{temp},{eta}"), "also 0.*speed="),
    ],
)
def test_a_doubtful_reading_names_its_cause(read, text, message):
    assert re.search(message, read(text)[1])


@pytest.mark.parametrize(
    "name", ["altimeter", "Centimetres", "maritime", "travel time (ms)"]
)
def test_a_wave_is_not_dropped_for_a_heading_that_looks_like_time(read, name):
    said = read(f"time,{name},temperature\n" + rows("{x},{eta},{temp}"), speed=1)[1]
    assert name in said and "columns=" in said


@pytest.mark.parametrize(
    "name",
    ["Timestamp", "elapsedTime", "DATETIME", "GPSTime", "log_time2", "timeUTC", "obstime"],
)
def test_a_word_for_time_is_found_in_a_heading(read, name):
    assert "is time" in read(f"{name},z\n{PLAIN}")[1]
    profile, said = read(f"z,{name},hour\n" + rows("{eta},{x},{temp}"), speed=-1)
    assert profile.values.tolist() == ETA and said == ""


def test_columns_that_are_given_settle_the_doubt(read):
    profile, said = read("x,y,z\n" + rows("{x},{temp},{eta}"), columns=("X", "z"))
    assert profile.values.tolist() == ETA and said == ""


def test_it_says_what_was_read(read):
    profile, _ = read("Cast 7\nx (m),note,eta (m)\n" + rows("{x},ok,{eta}") + "The end\n")
    columns = "x is column 0 x (m), and the values are column 2 eta (m)"
    assert str(profile).splitlines()[1] == f"From w.txt, lines 3 to 7: {columns}."


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("2021-03-31T23:59:30Z", "2021-04-01T02:00:30.0+02:00"),
        ("2021-03-31T20:29:30-03:30", "2021-04-01T05:45:30+05:45"),
        ("2021-03-31 23:59:30", "2021-04-01 00:00:30"),
        ("31.03.2021 23:59", "01.04.2021 00:00"),
        ("3/4/2021 11:59 AM", "3/4/2021 12:00 PM"),
        ("31-Mar-2021 23:59:30", "01-Apr-2021 00:00:30"),
        ("2021-03-31,23:59:30", "2021-04-01,00:00:30"),
        ("23:59:30", "00:00:30"),
        ("0 days 23:59:30", "1 days 00:00:30"),
        ("202103312359", "202104010000"),
    ],
)
def test_timestamps_a_minute_apart(read, first, second):
    profile, said = read(f"{first},1.5\n{second},2.5\n", speed=2)
    assert (profile.x.tolist(), profile.values.tolist(), said) == (
        [-120, 0],
        [2.5, 1.5],
        "",
    )


def test_a_place_is_not_taken_for_time_in_silence(read):
    assert "is taken for time" in read("x,eta\n" + rows("{x},{eta}"), speed=1)[1]
    assert read("t,eta\n" + rows("{x},{eta}"), speed=1)[1] == ""


def test_a_clock_in_digits_is_not_taken_for_seconds_in_silence(read):
    for times in ([115940, 115950, 120000, 120010, 120020], [130, 131, 201, 202, 203]):
        assert "skip at each hundred" in read(rows("{x},{eta}", times), speed=1)[1]
    assert read(rows("{x},{eta}", [0, 50, 100, 150, 200]), speed=1)[1] == ""


def test_smoothing_a_long_sparse_file_says_what_went():
    x = np.linspace(-5000, 5000, 10001)
    with pytest.warns(UserWarning, match="x = 0 from -4"):
        bo.Profile(x, -4 / (1 + x**2), smooth=True)


def test_dates_that_can_be_read_two_ways_are_refused(read):
    assert "day from the month" in read("03/04/2021,1\n04/04/2021,2\n", speed=1)[1]


def test_a_files_text_is_escaped_and_cut_short(read):
    profile, _ = read(f"x\x1b[2J,\u202eeta\n{PLAIN}")
    wide = read("\n".join(",".join([f"{n}.5"] * 20000) for n in range(3)))[1]
    others = read(f"a\x07,b\x1b,c\x9b\n{rows('{x},{eta},{temp}')}")[1], read("\x1b[0m\n")[1]
    assert "20000 columns" in wide and "\\x1b" in str(profile)
    for text in (*str(profile).splitlines(), wide, *others):
        assert text.isprintable() and len(text) < 300


def test_the_limits_on_lines_are_stated(read):
    assert "limit of 4,000,000 lines" in read("1,2\n" * 4_000_001)[1]
    assert "line 2 is past the limit of 1,000,000" in read("x,u\n" + "1," * 600_000)[1]
    assert (
        read("Title" + " " * 400_000 + "of run 7\n" + rows("{x} {eta}"))[0].x.tolist() == X
    )


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="the cap on memory is Linux's")
@pytest.mark.parametrize("count", [10**5, 10**6])
def test_many_rows_under_a_cap_on_memory(count, tmp_path):
    (tmp_path / "w.csv").write_text("".join(f"{n},{n % 7}.5\n" for n in range(count)))
    program = (
        "import resource; resource.setrlimit(resource.RLIMIT_AS, [1500 * 10**6] * 2);"
        "import bo; print(len(bo.Profile.read('w.csv').x))"
    )
    assert (
        int(subprocess.check_output([sys.executable, "-c", program], cwd=tmp_path)) == count
    )


@pytest.mark.parametrize("separator", [";", "|", ",", "\t"])
def test_a_file_without_one_whole_row_is_cut_where_it_shows_the_fault(read, separator):
    """No separator gives two numbers on a line, so the one that cuts most is taken."""
    profile, said = read(rows("{x}" + separator + "deep"))
    assert profile is None and "only one column of plain numbers" in said


@pytest.mark.parametrize("faulty", [1, -1])
def test_a_date_and_a_time_are_joined_by_the_first_row(read, faulty):
    """A fault in a later row is then named, and does not hide the clock."""
    lines = rows("2020-06-0{n},12:00:00,{eta}").splitlines()
    lines[faulty] = lines[faulty].replace("12:00:00", "noon")
    profile, said = read("\n".join(["date,time,eta", *lines]), speed=1)
    assert profile is None and re.search("2020-06-0[25] noon", said)
