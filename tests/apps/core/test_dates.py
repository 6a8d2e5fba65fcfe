"""One date format for each language, which the forms show and read back."""

import re
from datetime import date
from pathlib import Path

import pytest
from django.conf import settings
from django.core.exceptions import ValidationError

from apps.core.dates import DateField
from apps.core.forms import Form
from apps.core.language import speaking

DAY = date(2027, 9, 4)


@pytest.mark.parametrize(
    ("language", "shown"), [("en", "4 Sep 2027"), ("de", "04.09.2027"), ("cs", "4. 9. 2027")]
)
def test_a_date_is_read_as_it_is_shown(language, shown):
    field = DateField()
    with speaking(language):
        assert f'value="{shown}"' in field.widget.render("due", DAY, renderer=Form().renderer)
        assert field.clean(shown) == DAY


@pytest.mark.parametrize("typed", ["2027-09-04", " 4.9.2027 ", "4 september 2027"])
def test_other_plain_spellings_are_read(typed):
    assert DateField().clean(typed) == DAY


@pytest.mark.parametrize("typed", ["4/9/2027", "4.9.27", "31.9.2027"])
def test_a_doubtful_date_is_refused_with_an_example(typed):
    with (
        speaking("en"),
        pytest.raises(ValidationError, match=r"Write a day that exists, like \d+ \w{3} \d{4}"),
    ):
        DateField().clean(typed)


def test_no_template_has_a_date_format_of_its_own():
    (folder,) = settings.TEMPLATES[0]["DIRS"]
    templates = [each for each in Path(folder).rglob("*") if each.is_file()]
    formats = {found for each in templates for found in re.findall(r"\|date:(\S+?)[ |]", each.read_text())}
    for_programs = "'Y-m-d'"
    assert formats == {'"DATETIME_FORMAT"', for_programs}
