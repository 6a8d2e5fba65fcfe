import csv
import io
import re
from dataclasses import replace
from datetime import timedelta
from html import unescape

import openpyxl
import pytest
from django.db import connection
from django.db.models import CharField, Value
from django.db.models.functions import Concat
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from apps.applications.models import Application
from apps.applications.selectors import Reader
from apps.pages.queue.finding import Search, next_case, some_in_view
from apps.reviews.services import submit
from engine.wording import phrase
from tests.support import cases

pytestmark = pytest.mark.usefixtures("without_typesetting")


@pytest.fixture
def desk(world):
    world.decide(world.assessed(site="Demo Sägewerk"))
    late = world.assessed(cases.figure_4_1(7), site="Demo 100% Lom Žďár")
    asked = world.assessed(site="Demo Asked")
    world.step(world.second, asked, "request_information", text="Why?")
    Application.objects.filter(pk__in=[late.pk, asked.pk]).update(
        due_on=timezone.localdate() - timedelta(days=1)
    )
    world.step(world.engineer, world.submit(site="Demo Mine"), "assign", assignee=world.engineer.pk)
    return world


def test_search_views_and_filters(desk):
    def sites(**query):
        rows = desk.client(desk.engineer).get("/", query).context["page"].rows
        return " ".join(each.installation.name.split()[1] for each in rows)

    assert sites() == sites(page=1) == "100% Asked Mine"
    assert sites(show="all") == sites(q="") == "Mine Asked 100% Sägewerk"
    assert sites(show="open") == "Mine Asked 100%"
    assert (
        sites(q="SÄGEWERK")
        == sites(q="town sagew")
        == sites(show="decided")
        == sites(show="approved")
        == "Sägewerk"
    )
    assert sites(q="%") == sites(q="zdar") == sites(verdict="fail") == sites(show="overdue") == "100%"
    assert sites(show="unassigned", area=desk.area.pk) == "100%"
    assert sites(assignee=desk.second.pk) == sites(status="information_requested") == "Asked"
    assert sites(show="mine") == "Mine"
    assert sites(order="due") == "100% Asked Mine Sägewerk"
    assert sites(area="x") == sites(q="\0") == sites(page="9999") == ""


def counts_on(page):
    return {tab.name: tab.shown_count for tab in page.context["tally"].tabs}


def standings_on(page):
    return {row.application.parties["site"]["name"]: row.standing.text for row in page.context["rows"]}


def test_the_tabs_count_what_they_list_and_only_another_engineer_may_sign(desk, monkeypatch):
    desk.decide(desk.assessed(site="Demo Signed"), second_signature=True)
    client = desk.client(desk.second)
    page = client.get("/")
    counts = {"open": 4, "mine": 1, "unassigned": 2, "sign": 1, "overdue": 1}
    counts |= {"approved": 1, "expired": 0, "decided": 1, "all": 5}
    assert counts_on(page) == {name: str(count) for name, count in counts.items()}
    for tab in page.context["tally"].tabs:
        assert len(client.get(f"/?{tab.query}").context["rows"]) == counts[tab.name]
    assert standings_on(page)["Demo Signed"] == "Needs your signature"
    own_page = desk.client(desk.engineer).get("/")
    assert counts_on(own_page)["sign"] == "0"
    assert standings_on(own_page)["Demo Signed"] == "Awaiting a second signature"
    monkeypatch.setattr("apps.pages.queue.tabs.MOST_COUNTED", 2)
    assert counts_on(client.get("/"))["all"] == "2+"
    assert counts_on(client.get("/"))["open"] == "4"


def test_a_search_in_the_open_cases_leads_to_the_decided_one(world):
    world.decide(world.assessed(site="Demo Sägewerk"))
    world.submit(site="Demo Asked")
    client = world.client(world.engineer)
    page = client.get("/", {"show": "open", "order": "due", "q": "sagewerk"})
    link = re.search(r'id="elsewhere".*?href="(.*?)"', page.text)[1]
    assert list(standings_on(client.get("/" + unescape(link)))) == ["Demo Sägewerk"]
    assert 'id="elsewhere"' not in client.get("/", {"show": "open", "q": "asked"}).text


def test_each_row_says_who_must_do_what(desk):
    without_point = replace(desk.submission(site="Demo Nowhere"), point=None)
    submit(without_point, user=desk.installer, now=timezone.now())
    assert standings_on(desk.client(desk.engineer).get("/")) == {
        "Demo 100% Lom Žďár": "Needs a decision",
        "Demo Asked": "Waits for the installer",
        "Demo Mine": "Being assessed",
        "Demo Nowhere": "Needs a connection point",
    }
    page = desk.client(desk.installer).get("/")
    assert standings_on(page)["Demo Asked"] == "Waits for your answer"
    assert counts_on(page)["asked"] == "1"
    assert set(counts_on(desk.client(desk.rival).get("/")).values()) == {"0"}


def test_the_list_marks_what_has_gone_stale(world):
    world.decide(world.assessed(site="Demo Decided"))
    waiting = world.assessed()
    client = world.client(world.engineer)
    address = unescape(re.search(r'hx-get="(.*?)"', client.get("/").text)[1])
    assert "Stale" not in client.get(address).text
    world.change(world.area, ripple_hz=[216.67])
    assert re.findall(r'id="standing-(\d+)"', client.get(address).text) == [str(waiting.pk)]


def test_an_installers_list_marks_only_the_own_stale_results(desk):
    waiting = desk.assessed()
    client = desk.client(desk.installer)
    listed = client.get("/").text
    address = unescape(re.search(r'hx-get="(.*?)"', listed)[1])
    mark = f'id="assessment-{waiting.pk}"'
    assert mark in listed
    assert mark not in client.get(address).text
    desk.change(desk.area, ripple_hz=[216.67])
    assert mark in client.get(address).text
    assert mark not in desk.client(desk.rival).get(address).text


def test_the_gist_is_for_engineers_and_a_decision_replaces_the_verdict(world):
    application = world.assessed(cases.figure_4_1(7))
    Application.objects.update(gist=[phrase("That alone is not enough.").model_dump(mode="json")])
    engineer, installer = world.client(world.engineer), world.client(world.installer)
    assert "That alone is not enough." in engineer.get("/").text
    assert "That alone is not enough." not in installer.get("/").text
    world.decide(application, reason="Demo reason")
    for page in (engineer.get("/", {"show": "all"}), installer.get("/")):
        assert standings_on(page) == {"Demo Site": "Approved"}
        assert "badge fail" not in page.text


def test_the_list_takes_a_fixed_number_of_queries_and_reads_no_report(world):
    def queries():
        with CaptureQueriesContext(connection) as captured:
            client.get("/")
        return [each["sql"] for each in captured]

    world.submit()
    client = world.client(world.engineer)
    before = queries()
    for number in range(3):
        world.submit(site=f"Demo {number}")
    assert len(queries()) == len(before)
    assert not [sql for sql in before if '"reports"' in sql or '"cases"' in sql]


def test_the_next_case_is_one_that_waits_for_this_engineer(desk):
    decided, late, _asked, mine = Application.objects.order_by("pk")
    assert next_case(desk.engineer, decided) == late
    assert next_case(desk.engineer, late) == mine
    assert next_case(desk.engineer, mine) == late
    assert next_case(desk.second, late) is None
    assert next_case(desk.installer, decided) is None
    desk.work()
    desk.decide(mine, second_signature=True)
    assert next_case(desk.second, late) == mine
    assert next_case(desk.engineer, late) is None


def test_an_export_holds_everything_unless_its_link_names_the_view(world):
    world.submit()
    world.step(world.installer, world.submit(token="other"), "withdraw")
    client = world.client(world.engineer)
    link = unescape(re.search(r'href="(/applications.csv.*?)"', client.get("/").text)[1])
    assert len(world.download(client, link).splitlines()) == 1 + 1
    assert len(world.download(client, "/applications.csv").splitlines()) == 1 + 2


def test_the_dashboard_counts_load_overdue_cases_and_days(desk):
    today = timezone.localdate()
    for application, days in zip(Application.objects.all(), (2, 4, 10, 30), strict=True):
        Application.objects.filter(pk=application.pk).update(decided_on=today, days_to_decision=days)
    context = desk.client(desk.engineer).get("/dashboard/").context
    assert context["totals"] == {"open": 3, "overdue": 1, "asked": 1, "unsigned": 0}
    assert {row["assignee__name"]: row["overdue"] for row in context["load"]} == {
        None: 1,
        "Demo second": 0,
        "Demo engineer": 0,
    }
    assert [each.verdict for each in context["urgent"]] == ["fail"]
    assert [list(bars["y"]) for bars in context["chart"].figure["data"]] == [[7], [30]]


def test_an_export_follows_the_filters_and_holds_no_formula(world):
    names = ['=HYPERLINK("x")', "+1+1", "-2;=3", "@SUM(A1)", " =1"]
    for name in names:
        world.submit(customer=name)
    world.submit(site="Other")
    client, query = world.client(world.engineer), {"q": "site", "order": "oldest"}
    sheet = openpyxl.load_workbook(io.BytesIO(world.download(client, "/applications.xlsx", query))).active
    assert [(cell.value, cell.data_type) for cell in sheet["D"][1:]] == [(name, "s") for name in names]
    assert sheet["M2"].value.date() == timezone.localdate()
    for language, separator in (("en", ","), ("de", ";")):
        text = world.download(
            client, "/applications.csv", query, headers={"Accept-Language": language}
        ).decode("utf-8-sig")
        assert [row[3] for row in csv.reader(io.StringIO(text), delimiter=separator)][1:] == [
            "'" + n for n in names
        ]


def test_pages_follow_each_other_without_a_gap(world):
    wanted = [world.submit(token=str(number)) for number in range(26)]
    pages = [world.client(world.engineer).get("/", {"page": number}).context["page"] for number in (1, 2)]
    assert [page.has_next for page in pages] == [True, False]
    assert pages[0].rows + pages[1].rows == wanted


def test_common_and_rare_words_find_the_same(desk):
    Application.objects.update(operator_key=Concat(Value("key"), "pk", output_field=CharField()))
    own_key = Concat("search_text", Value(" "), "operator_key", Value(" "), output_field=CharField())
    Application.objects.update(search_text=own_key)

    def found(user, words, view, **way):
        search = Search(Reader.of(user), user.pk, timezone.localdate(), words, **way)
        counts = [some_in_view.count(each, view=view, most=9) for each in (search, search.narrowed())]
        return set(counts)

    for way in ({}, {"has_common_words": True}):
        assert found(desk.engineer, ("demo", "key"), "all", **way) == {4}
        assert found(desk.engineer, ("demo", "key"), "open", **way) == {3}
        assert found(desk.engineer, ("%",), "open", **way) == {1}
        assert found(desk.installer, ("demo", "asked"), "all", **way) == {1}
        assert found(desk.installer, ("key",), "all", **way) == {0}
        assert found(desk.rival, ("demo",), "all", **way) == {0}
