"""Lists of points, as surveyors, spreadsheets and GIS programs write them."""

import numpy as np
import pytest

from engine import CaseError
from engine.readers.routes.route_file import read_route_file
from tests.engine.readers.tables.workbooks import xlsx
from tests.support.route_files import ROUTE, choices, csv, is_placed_without_a_question, projected, zipped

BESIDE = [(east + 0.01, north - 0.005) for east, north in ROUTE]
JTSK = [(744100.25, 1043200.5), (743900.75, 1043050.25), (743500.5, 1042900.75)]
GAUSS_KRUEGER = [(-2500.25, 340100.5), (-310.5, 340900.25), (420.75, 341500.75)]
# 50° 4' 48" is 50.08°, and 14° 24' 36" is 14.41°.
PRAGUE = [(14.4, 50.08), (14.41, 50.09)]


def read(text):
    return read_route_file(text.encode())


def lines(text):
    return [each.pieces[0].tolist() for each in read(text).features]


def listed(*routes):
    return [[list(point) for point in route] for route in routes]


def table(header, row, points):
    """Returns a list with a row for each point. In the pattern `row`, `{n}` is the point's number."""
    rows = (row.format(*point, n=number) for number, point in enumerate(points, start=1))
    return "\r\n".join([header, *rows])


@pytest.mark.parametrize(
    "text",
    [
        "šířka;délka\n50.08N;14.4E\n50.09N;14.41E",
        "50.08N, 14.4E\n50.09N, 14.41E",
        "x;y\nN 50,08°;O 14,4°\nN 50,09°;O 14,41°",
        "lat,lon\n50°4'48\"N,14°24'0\"E\n50°5'24\"N,14°24'36\"E",
        'lat,lon\n"50°4\'48""N","14°24\'0""E"\n"50°5\'24""N","14°24\'36""E"',
        "50°4'48,0\"N;14°24'0,0\"E\n50°5'24,0\"N;14°24'36,0\"E",
        "Breite;Länge\n50° 04′ 48″;14° 24′ 00″\n50° 05′ 24″;14° 24′ 36″",
        "lat;lon\n50º4'48'';14º24'\n50º5'24'';14º24'36''",
        "Mast;Ost;Nord\nN1;E 014° 24.000';N 50° 04.800'\nN2;E 014° 24.600';N 50° 05.400'",
        "lat;lon\n50 04 48 N;14 24 00 E\n50 05 24 N;14 24 36 E",
        "lat;lon\n50:04:48;14:24:00\n50:05:24;14:24:36",
        "50,08 s. š.;14,4 v. d.\n50,09 s. š.;14,41 v. d.",
        "50.08S;14.4V\n50.09S;14.41V",
        "1 50°4'48\"N 14°24'0\"E 250.1\n2 50°5'24\"N 14°24'36\"E 251.3",
    ],
)
def test_every_notation_of_degrees_gives_the_same_line(text):
    assert choices(text.encode())[0].degrees == pytest.approx(np.array(PRAGUE))


def test_south_and_west_are_negative():
    assert lines("33.5S;70.25W\n33.75S;70.5W") == [[[-70.25, -33.5], [-70.5, -33.75]]]


@pytest.mark.parametrize(
    "text",
    [
        "lat;lon\n50°61'N;14°61'E\n50°5'N;14°25'E\n50°6'N;14°26'E",
        "lat;lon\n14.4E;50.08N\n14.41E;50.09N",
        "lat;lon\n50.08S;14.4\n50.09S;14.41",
        "lat;lon\n5004.800N;01424.000E\n5005.400N;01424.600E",
        "Nr;GPS;Höhe\n1;50.08N, 14.4E;250\n2;50.09N, 14.41E;251",
        'GPS\n"50.08, 14.4"\n"50.09, 14.41"',
        "lat;lon\n50d4m48s;14d24m0s\n50d5m24s;14d24m36s",
    ],
    ids=[
        "61 minutes",
        "against the titles",
        "south or sever",
        "NMEA",
        "one cell",
        "one bare cell",
        "letters",
    ],
)
def test_an_unclear_notation_is_named_as_the_cause(text):
    with pytest.raises(CaseError, match="decimal degrees"):
        read(text)


@pytest.mark.parametrize(
    "header",
    [
        "Punkt;X;Y;Länge [m];Breite [m]",
        "Punkt;X;Y;Länge;Breite",
        "Bod;X;Y;Délka (m);Šířka (m)",
        "Nr;Rechtswert;Hochwert;Länge;Breite",
        "Nr;RW;HW;Kabellänge;Breite",
        "Nr;E;N;Länge;Breite\n;m;m;m;m",
        "Nr;A;B;Länge;Breite",
    ],
)
def test_a_length_and_a_width_are_not_the_coordinates(header):
    assert lines(table(header, "{n};{};{};3{n};2", JTSK)) == listed(JTSK)


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("lon;lat;Länge", "{};{};3{n}"),
        ("Länge;Breite;Länge [m]", "{};{};3{n}"),
        ("Délka;Zem. délka;Zem. šířka", "3{n};{};{}"),
        ("Y JTSK;X JTSK;lon;lat", "74458{n}.5;104370{n}.5;{};{}"),
    ],
)
def test_degrees_are_found_beside_lengths_and_metres(header, row):
    assert choices(table(header, row, ROUTE).encode())[0].degrees == pytest.approx(np.array(ROUTE))


@pytest.mark.parametrize(
    "text",
    [
        csv(ROUTE, "Länge [m],Breite [m]"),
        csv(ROUTE, "Ost,Nord\nm,m"),
        "Länge;Breite\n31;2\n32.5;2",
        csv(ROUTE, "Länge (MGI),Breite (MGI)"),
        csv(ROUTE, "System: EPSG 4312\nlon,lat"),
        table("lon;lat;Datum", "{};{};MGI", ROUTE),
        table("lon;lat;SRID", "{};{};4312", ROUTE),
        "Breite [°];;Länge [°];\n48;59.5;15;59.5\n49;0.5;16;0.5",
    ],
    ids=[
        "metres",
        "a row of units",
        "sizes",
        "another datum",
        "a code in the title",
        "a datum in a column",
        "a code in a column",
        "minutes apart",
    ],
)
def test_numbers_that_may_not_be_degrees_of_wgs_84_are_asked_about(text):
    assert not is_placed_without_a_question(read(text))


@pytest.mark.parametrize("points", [JTSK, GAUSS_KRUEGER, ROUTE], ids=["S-JTSK", "Gauss-Krüger", "degrees"])
@pytest.mark.parametrize("decimal", ".,")
@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("", "{n}   {}   {}   250.10"),
        ("", "{} {}"),
        ("", "{} {} 250.10"),
        ("", "  61084400014000{n} {} {} 250.10 3 roh budovy"),
        ("Seznam souřadnic, zakázka 12/2026\n-------", "P{n} {} {} 250.10"),
        ("Číslo bodu X [m] Y [m] Z [m]", "{n} {} {} 250.10"),
        ("Punkt Nr X Y Höhe", "{n} {} {} 250.10"),
        ("", "{n}\t{} {}\t250.10"),
        ("", "{n};{};{};250.10"),
    ],
)
def test_a_surveyors_list_is_read_and_its_system_asked(header, row, decimal, points):
    text = table(header, row, points).replace(".", decimal)
    assert lines(text) == listed(points)
    assert not is_placed_without_a_question(read(text))


def test_digits_may_be_grouped_where_wider_gaps_part_the_columns():
    text = "1   744 100,25   1 043 200,5\n2   743 900,75   1 043 050,25"
    assert lines(text) == listed(JTSK[:2])


def test_a_list_may_be_zipped():
    assert len(read_route_file(zipped({"list.txt": table("", "{n} {} {}", JTSK)})).features) == 1


def test_a_faulty_line_of_a_list_is_named():
    with pytest.raises(CaseError, match="Line 5 "):
        read(table("", "{n} {} {}", JTSK) + "\n4 743000.5")


def two(header, row, second=BESIDE, between=""):
    """Returns a list of two lines, where `@` in the pattern `row` is A in the first and B in the second."""
    return table(header, row.replace("@", "A"), ROUTE) + table(between, row.replace("@", "B"), second)


@pytest.mark.parametrize(
    "text",
    [
        *(
            two(f"{title};lon;lat", "@;{};{}")
            for title in ("name", "Leitungsname", "Název", "line_id", "Kód")
        ),
        two("", "{};{};@"),
        two("Nr;lon;lat", "{n};{};{}"),
        two("Trasse;Teil;lon;lat", "Süd;@;{};{}"),
        two("name;Typ;lon;lat", "Mast @{n};@;{};{}"),
        two("lon;lat", "{};{}", between="\r\n"),
    ],
)
def test_several_lines_in_one_table_are_told_apart(text):
    assert lines(text) == listed(ROUTE, BESIDE)


def test_a_name_splits_even_where_the_shape_does_not_show_it():
    assert lines(two("name;lon;lat", "@;{};{}", BESIDE[::-1])) == listed(ROUTE, BESIDE[::-1])


def test_lines_whose_rows_take_turns_are_told_apart():
    far = [(east + 0.5, north) for east, north in ROUTE]
    rows = [row for one, other in zip(ROUTE, far, strict=True) for row in (("A", *one), ("B", *other))]
    assert lines(csv(rows, "name,lon,lat")) == listed(ROUTE, far)


@pytest.mark.parametrize(
    ("title", "labels"),
    [
        ("name", ["M1", "M2", "M3", "M4"]),
        ("name", ["Mast", "Muffe", "Mast", "Muffe"]),
        ("name", ["Start", "Mast", "Mast", "End"]),
        ("name", ["M1", "", "M2", ""]),
        ("Kabeltyp", ["A", "A", "B", "B"]),
        ("Höhe", [250, 250, 251, 251]),
    ],
)
def test_labels_of_points_do_not_split_a_line(title, labels):
    rows = [(label, *point) for label, point in zip(labels, ROUTE, strict=True)]
    assert lines(csv(rows, f"{title},lon,lat")) == listed(ROUTE)


def test_points_that_are_listed_twice_are_no_lines():
    rows = [(f"M{number}", *point) for number, point in enumerate(ROUTE) for _ in range(2)]
    assert lines(csv(rows, "name,lon,lat")) == listed(ROUTE)


def test_lines_that_nothing_tells_apart_get_a_note():
    (choice,) = choices(csv(ROUTE + BESIDE).encode())
    assert "turns back" in choice.notes[0].render()


def test_a_heading_between_points_says_how_to_give_several_lines():
    with pytest.raises(CaseError, match=r"Line 6 .* several lines"):
        read(two("lon;lat", "{};{}", between="\r\nLeitung B"))


def test_sheets_with_the_same_header_are_lines_and_others_are_counted():
    header = ["lon", "lat"]
    file = read_route_file(xlsx([header, *ROUTE], [header, *BESIDE], [["X", "Y"], *JTSK]))
    assert len(file.features) == 2
    assert [each.render() for each in file.notes] == ["Further sheets with coordinates left out: 1."]


def test_a_faulty_further_sheet_is_mentioned():
    file = read_route_file(xlsx([["lon", "lat"], *ROUTE], [["lon", "lat"], *BESIDE, [15, "?"]]))
    assert "Line 6" in file.notes[0].render()


@pytest.mark.parametrize(
    "geometry", ["LINESTRING ({})", "MultiLineString (({}))", "SRID=4326;LINESTRING({})"]
)
def test_well_known_text_is_read_with_its_name(geometry):
    points = ",".join(f"{east} {north}" for east, north in ROUTE)
    (choice,) = choices(f'WKT,fid,name,length\n"{geometry.format(points)}",1,South,3696'.encode())
    assert choice.name == "South"
    assert choice.degrees == pytest.approx(np.array(ROUTE))


def test_arcs_are_refused():
    with pytest.raises(CaseError, match="Line 2 holds a geometry with arcs"):
        read('WKT,name\n"CIRCULARSTRING (15 48,15.1 48.1,15.2 48)",A')


@pytest.mark.parametrize(
    ("titles", "cells"),
    [
        ("Länge;Breite", "12.{n};45.5"),
        ("Länge geom.;Breite", "3{n};2"),
        ("délka v zemi;šířka", "3{n};2"),
        ("Long span;Lat offset", "3{n}.5;2"),
        ("Abstand rechts;Hochpunkt", "3{n}.5;2.5"),
    ],
)
def test_titles_that_only_sound_like_axes_give_way_to_the_coordinates(titles, cells):
    assert lines(table(f"X;Y;{titles}", "{};{};" + cells, JTSK)) == listed(JTSK)


def test_degrees_are_taken_where_the_metres_beside_them_describe_the_same_line():
    rows = [(*metres, *degrees) for metres, degrees in zip(projected(ROUTE, 25833), ROUTE, strict=True)]
    assert choices(csv(rows, "X,Y,Länge,Breite").encode())[0].degrees == pytest.approx(np.array(ROUTE))


@pytest.mark.parametrize(("title", "cell"), [("EPSG", "4326"), ("Datum", "2026-03-01"), ("Ort", "Potsdam")])
def test_a_column_that_names_no_other_datum_raises_no_question(title, cell):
    assert is_placed_without_a_question(read(table(f"lon;lat;{title}", "{};{};" + cell, ROUTE)))


@pytest.mark.parametrize("title", ["circuit", "Abschnitt", "úsek"])
def test_lines_that_run_out_and_back_are_told_apart(title):
    assert lines(two(f"{title};lon;lat", "@;{};{}", BESIDE[::-1])) == listed(ROUTE, BESIDE[::-1])


def test_masts_that_carry_their_lines_letter_tell_lines_apart():
    assert lines(two("Mast;lon;lat", "@{n};{};{}")) == listed(ROUTE, BESIDE)


def test_a_column_line_may_number_the_rows():
    assert lines(table("line;lon;lat", "{n};{};{}", ROUTE)) == listed(ROUTE)


@pytest.mark.parametrize("data", [b'{"a": 1}', b"\0\0\0\x0d\n\tOSMHeader", b"\0\0\0\x0d\n\tunknown format"])
def test_an_unknown_format_is_refused_with_those_that_are_read(data):
    with pytest.raises(CaseError, match="GeoJSON, KML"):
        read_route_file(data)


@pytest.mark.parametrize("row", ["Summe;;;96", "Total;46.9;144.6;96", "Mittelwert;15.62;48.21;32"])
def test_a_row_of_totals_is_no_point(row):
    assert lines(table("Mast;lon;lat;Länge", "M{n};{};{};3{n}", ROUTE) + f"\n{row}") == listed(ROUTE)


def test_a_row_of_totals_alone_is_refused():
    with pytest.raises(CaseError, match="Line 2 "):
        read("Mast;lon;lat\nTotal;46.9;144.6")
