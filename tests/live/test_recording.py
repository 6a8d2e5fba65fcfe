"""A recorder's file whose header leaves a question open, from the upload to the point's level."""

import pytest
from playwright.sync_api import expect

from tests.support.recordings import as_csv, week

pytestmark = pytest.mark.live


def test_the_engineer_answers_the_question_and_sees_what_was_read(person, tmp_path):
    rows = [[when, 2.1, 2.2, 2.3, *(level * 220 for level in levels)] for when, *levels in week()]
    header = "Time,THD [%],,,Signal [V],,\n,CH1,CH2,CH3,CH1,CH2,CH3"
    (tmp_path / "week.csv").write_text(as_csv(rows, header=header))
    engineer = person("engineer")
    engineer.follow("Supply areas")
    point = engineer.page.locator("tr", has_text="Quarry feeder")
    point.get_by_role("link", name="Recordings").click()
    engineer.page.get_by_label("Recorder's file").set_input_files(tmp_path / "week.csv")
    engineer.look("recording-upload")
    engineer.press("Read the file")
    expect(engineer.page.get_by_role("alert")).to_contain_text("between phases or from phase to neutral")
    engineer.look("recording-question")
    engineer.page.get_by_label("Volts were measured").select_option("phase_to_phase")
    engineer.press("Read again")
    expect(engineer.page.locator("#minimum")).to_contain_text("1.620 %")
    expect(engineer.page.locator("#counted")).to_contain_text("Between phases")
    expect(engineer.page.locator("#sample")).to_contain_text("356.4 V")
    engineer.look("recording-read")
