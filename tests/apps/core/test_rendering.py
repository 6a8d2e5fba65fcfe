"""The quick renderer must give what Django's own gives."""

import re
from copy import deepcopy
from datetime import UTC, date, datetime

import pytest
from django import forms
from django.core.exceptions import ObjectDoesNotExist
from django.template import Context, Engine
from django.urls import NoReverseMatch, reverse
from django.utils import translation
from django.utils.safestring import SafeString
from django.utils.translation import gettext_lazy

from apps.core.addresses import path_of
from apps.pages.application import forms as step_forms
from tests.support import cases

QUICK = "apps.core.rendering.loader.Loader"
DJANGOS = "django.template.loaders.cached.Loader"
HOSTILE = "<b>\"Tom\" & 'Jerry'</b>"


class Thing:
    name = HOSTILE

    def method(self):
        return {"inner": ["first", HOSTILE]}

    def needs_argument(self, argument):
        return "called"

    def delete(self):
        return "deleted"

    delete.alters_data = True

    @property
    def gone(self):
        raise ObjectDoesNotExist

    @property
    def broken(self):
        return self.no_such_attribute


VALUES = {
    "text": HOSTILE,
    "safe": SafeString("<i>"),
    "lazy": gettext_lazy("Applications"),
    "numbers": [12345, 0.5, True, None],
    "pairs": {"a": 1, "items": HOSTILE},
    "rows": [("a", [1, 2]), ("<", [])],
    "thing": Thing(),
    "day": date(2026, 3, 1),
    "night": datetime(2026, 3, 1, 23, 30, tzinfo=UTC),
    "nothing": None,
}
PARTS = {
    "part": "[{{ text }} {{ extra }} {% firstof extra 'x' as made %}{{ made }}]",
    "cycling": "{% cycle 'a' 'b' %}",
    "base": "<{% block one %}{{ text }}{% endblock %}|{% block two %}two{% endblock %}>",
}
SOURCES = [
    "{{ text }} {{ safe }} {{ lazy }} {{ nothing }} {{ missing }} {{ missing.more }} {{ nothing.more }}",
    "{{ '<a>' }} {{ 1.5 }} {{ _('Applications') }} {{ numbers }} {{ numbers.0 }}",
    "{{ numbers.9 }} {{ text.0 }}",
    "{{ thing.name }} {{ thing.method.inner.1 }} {{ thing.needs_argument }}",
    "{{ thing.delete }} {{ thing.gone }}",
    "{{ pairs.a }} {{ pairs.items }} {{ pairs.keys }} {{ pairs.b }} {{ text.upper }}",
    "{{ text|lower }} {{ safe|lower }} {{ safe|upper }}",
    "{{ missing|default:'<a>' }} {{ missing|default:text }}",
    "{{ text|linebreaksbr }} {{ numbers|join:text }} {{ safe|add:text }} {{ text|safe }} {{ text|escape }}",
    "{{ day|date }} {{ night|date }} {{ night|date:'DATETIME_FORMAT' }} {{ nothing|date }} {{ night }}",
    "{% autoescape off %}{{ text }}{% include 'part' %}{% endautoescape %}{{ text }}",
    "{% if missing %}a{% elif missing is None and not nothing %}b{% else %}c{% endif %}",
    "{% if nothing > 1 %}a{% endif %}{% if 1 in nothing or 'T' in text %}b{% endif %}",
    "{% if thing.gone %}c{% endif %}",
    "{% if text|add:missing %}a{% else %}b{% endif %}{% if numbers|length >= 4 != False %}c{% endif %}",
    "{% for each in numbers %}{{ each }},{{ forloop.counter }}{{ forloop.revcounter0 }}{{ forloop.last }}"
    "{% endfor %}{{ each }}{% for each in missing %}a{% empty %}b{% endfor %}",
    "{% for name, inner in rows %}{{ name }}{% for each in inner reversed %}{{ forloop.parentloop.counter0 }}"
    "{{ each }}{% cycle 'x' 'y' %}{% endfor %}{% include 'cycling' %}{% endfor %}",
    "{% for name, inner in rows %}{% if inner %}{% firstof name as kept %}{% endif %}{{ kept }}{% endfor %}",
    "{% for each in '1122' %}{% ifchanged %}{{ each }}{% endifchanged %}{% endfor %}",
    "{% with text=safe other=text %}{{ text }}{{ other }}{% endwith %}{{ text }}{{ other }}",
    "{% include 'part' with extra=text %}{{ made }}{{ extra }}{% include 'part' with extra=1 only %}",
    "{% extends 'base' %}{% block one %}{{ block.super }}{% include 'base' %}{% endblock %}",
    "{% translate 'Applications' %} {% translate text %} {% translate 'Due' as due %}{{ due }}",
    "{% language 'cs' %}{% translate 'Due' %}{% endlanguage %}"
    "{% blocktranslate %}{{ text }}{% endblocktranslate %}",
    "{% url 'home' %} {% url 'application' numbers.0 %} {% url 'application' '7' %} {% url 'no' as no %}",
    "{% load static %}{% static 'app.js' %} {% static text %}",
]


def template_of(source, loader):
    engine = Engine(
        loaders=[(loader, [("django.template.loaders.locmem.Loader", {"page": source, **PARTS})])],
        builtins=[
            "django.templatetags.i18n",
            *(["apps.core.templatetags.wording"] if loader == QUICK else []),
        ],
        libraries={"static": "django.templatetags.static"},
    )
    return engine.get_template("page")


@pytest.mark.parametrize("source", SOURCES)
def test_each_construct_gives_djangos_text(source):
    quick, djangos = template_of(source, QUICK), template_of(source, DJANGOS)
    for language in ("en-gb", "de", "en-gb"):
        with translation.override(language):
            assert quick.render(Context(VALUES)) == djangos.render(Context(VALUES))


def test_an_error_in_a_property_is_not_hidden():
    with pytest.raises(AttributeError, match="no_such_attribute"):
        template_of("{{ thing.broken }}", QUICK).render(Context(VALUES))


def test_a_path_is_the_one_that_django_gives():
    assert path_of("apply-remedy", 1, 22, "detuning") == reverse("apply-remedy", args=[1, 22, "detuning"])
    assert path_of("application", 5) == "/applications/5/"
    assert path_of("application", 6) == "/applications/6/"
    with pytest.raises(NoReverseMatch):
        path_of("application", -1)


@pytest.mark.usefixtures("without_typesetting")
def test_whole_pages_are_djangos(world, settings, monkeypatch):
    applications = [world.assessed(cases.figure_4_1(7), site=HOSTILE), world.approved()]
    addresses = ["/?show=all", *(each.get_absolute_url() for each in applications)]
    clients = [world.client(world.engineer), world.client(world.installer)]

    def pages():
        shown = [
            client.get(address, headers={"Accept-Language": language}).text
            for client in clients
            for address in addresses
            for language in ("en", "cs")
        ]
        return [re.sub(r'name="csrfmiddlewaretoken" value="\w+"', "", each) for each in shown]

    quick = pages()
    plain = deepcopy(settings.TEMPLATES)
    ((_quick_loader, sources),) = plain[0]["OPTIONS"]["loaders"]
    plain[0]["OPTIONS"]["loaders"] = [(DJANGOS, sources)]
    settings.TEMPLATES = plain
    monkeypatch.setattr(step_forms.StepForm, "bound_field_class", forms.BoundField)
    assert quick == pages()


def test_a_field_with_a_text_is_never_kept_for_another_page():
    def drawn(*data, **options):
        return str(step_forms.NoteForm(*data, application=None, **options))

    empty = drawn()
    assert "Demo secret" in drawn(initial={"text": "Demo secret"})
    assert "Demo secret" in drawn({"text": "Demo secret"})
    assert "errorlist" in drawn({"text": ""})
    assert drawn() == empty
