"""How phrases read, those of stored reports included."""

import pytest
from babel.messages import pofile

from engine import Finding
from engine.report.operating_state import Setting
from engine.wording import LANGUAGES, phrase, unbroken
from tests.engine.test_wording import ENGINE, placeholders
from tests.properties.wording import code_in
from tests.support.cases import case, finding, load, report_of
from tests.support.studies import MAST, fault, overhead, section, study

STORED_REQUEST = phrase(
    "The operator must supply {fields}.",
    fields=[phrase("{field} ({path})", field=phrase("the feed from the transmitter"), path="grid.feed")],
)


@pytest.mark.parametrize(
    ("language", "expected"),
    [
        ("en", "The operator must supply the feed from the transmitter."),
        ("de", "Der Netzbetreiber muss den Einspeiseweg vom Sender angeben."),
        ("cs", "Provozovatel musí doplnit napájecí cestu od vysílače."),
    ],
)
def test_a_stored_phrase_is_shown_without_its_path(language, expected):
    assert STORED_REQUEST.render(language) == expected


@pytest.mark.parametrize("language", LANGUAGES)
def test_no_template_that_a_report_may_hold_shows_a_path(language):
    """The catalogue holds the templates of earlier versions too."""
    with (ENGINE / "locale/de.po").open("rb") as file:
        templates = [each.id for each in pofile.read_po(file) if each.id and not each.pluralizable]
    shown = []
    for template in templates:
        values = {name.strip("{}"): "1" for name in placeholders(template)}
        shown += code_in(phrase(template, **values | {"path": "sources[0].fault"}).render(language))
    names_in_files_of_pandapower = {"r_ohm", "x_ohm", "max_loading_percent", "to_json", "to_excel"}
    assert {word.rstrip(".,") for word in shown} <= names_in_files_of_pandapower


def test_a_path_in_a_users_own_text_stays():
    assert phrase("at {load}", load="night (grid.feed)").render() == "at night (grid.feed)"


def test_a_request_keeps_its_path_in_the_reports_own_field():
    assert finding(report_of(case(load(20), kva=30, kv=0.4)), "lv_level_drop").missing == ["grid.feed"]


def test_a_stored_finding_loses_a_sentence_that_only_its_path_set_apart():
    template = "Heights count from the ground, so an engineer must confirm {height} m ({path})."
    first, second = (phrase(template, height=300, path=f"sources[{n}].height_m") for n in (0, 1))
    stored = {"id": "normal_emf", "status": "review", "clause": "", "message": "", "title": STORED_REQUEST}
    assert Finding.model_validate(stored | {"wording": first, "notes": [second]}).notes == []


def test_a_doubted_height_says_in_words_whose_it_is():
    source = overhead(section(500), fault=fault(), height_m=300)
    found = finding(report_of(study(source, target={"height_m": 300})), "fault_emf_persons")
    assert "confirm 300 m (Height of the target)." in found.message
    assert "confirm 300 m (Conductor height of S1)." in found.message
    assert found.missing == ["target.height_m", "sources[0].height_m"]


def test_a_current_without_conductors_asks_for_the_conductors():
    with_mast = overhead(section(20, km=5), normal={"current_ka": 1, "phases_m": MAST})
    without = overhead(section(20, km=5), normal={"current_ka": 1})
    found = finding(report_of(study(with_mast, without)), "normal_emf")
    assert "S2 must be examined, so its operator must supply the places of the phase" in found.message


def test_sources_of_which_the_same_is_assumed_share_a_sentence():
    report = report_of(study(overhead(section(500)), overhead(section(600))))
    (shared,) = [each for each in report.assumptions if "none of its stations" in each.message]
    assert shared.message.startswith("S1, S2: ")
    assert shared.paths == ["sources[0].cable_entry", "sources[1].cable_entry"]


@pytest.mark.parametrize(
    ("steps", "language", "expected"),
    [
        ([1], "en", "(step 1)"),
        ([12], "de", "(Stufe 12)"),
        ([2], "cs", "(stupeň 2)"),
        ([1, 2], "en", "(steps 1+2)"),
        ([1, 2], "de", "(Stufen 1+2)"),
        ([1, 2, 3, 4, 5], "cs", "(stupně 1+2+3+4+5)"),
    ],
)
def test_one_step_is_named_in_the_singular(steps, language, expected):
    setting = Setting(path="", designator="C1", steps_on=steps, output_kvar=40)
    assert setting.wording().render(language) == f"C1 40 kvar {expected}"


@pytest.mark.parametrize(
    ("fired", "language", "expected"),
    [
        (1, "en", "At 2 Ω, 1 arrester fires."),
        (3, "en", "At 2 Ω, 3 arresters fire."),
        (1, "de", "Bei 2 Ω zündet 1 Ableiter."),
        (1, "cs", "Při 2 Ω zapálí 1 bleskojistka."),
        (3, "cs", "Při 2 Ω zapálí 3 bleskojistky."),
        (7, "cs", "Při 2 Ω zapálí 7 bleskojistek."),
    ],
)
def test_a_count_takes_the_form_of_its_language(fired, language, expected):
    assert phrase("At {earth} Ω, {fired} arresters fire.", earth=2, fired=fired).render(language) == expected


def test_a_fraction_takes_the_plural():
    wording = phrase("The record covers {days} days, and a week is required.", days=1.5)
    assert "1.5 days" in wording.render()


@pytest.mark.parametrize(
    "expected",
    [
        "8~×~50~kvar, 14~% reactors, at least 480~V",
        "Bei 183,33~Hz sind es 1,62~% von Un und 12~Ω·m.",
        "74.5~V/kA on 2.5~km of 95~mm² for 0.5~s cost 1200~€.",
        "2~×~M1 on; C1 s tlumivkami; T12 A",
        "3 Verbraucher, 4 Adern, 2 motors and 5 samples",
    ],
)
def test_no_line_breaks_between_a_number_and_its_unit(expected):
    """A tilde stands for a no-break space."""
    assert unbroken(expected.replace("~", " ")) == expected.replace("~", "\N{NO-BREAK SPACE}")
