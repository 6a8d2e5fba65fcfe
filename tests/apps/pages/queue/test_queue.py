import csv
import io
from datetime import timedelta

import openpyxl
import pytest
from django.utils import timezone

from apps.applications.models import Application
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

    assert sites() == "Mine Asked 100% Sägewerk"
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
    assert [list(bars["y"]) for bars in context["chart"].figure["data"]] == [[7], [30]]


def test_an_export_follows_the_filters_and_holds_no_formula(world):
    names = ['=HYPERLINK("x")', "+1+1", "-2;=3", "@SUM(A1)", " =1"]
    for name in names:
        world.submit(customer=name)
    world.submit(site="Other")
    client, query = world.client(world.engineer), {"q": "site", "order": "oldest"}
    sheet = openpyxl.load_workbook(io.BytesIO(client.get("/applications.xlsx", query).getvalue())).active
    assert [(cell.value, cell.data_type) for cell in sheet["D"][1:]] == [(name, "s") for name in names]
    assert sheet["M2"].value.date() == timezone.localdate()
    for language, separator in (("en", ","), ("de", ";")):
        text = (
            client.get("/applications.csv", query, headers={"Accept-Language": language})
            .getvalue()
            .decode("utf-8-sig")
        )
        assert [row[3] for row in csv.reader(io.StringIO(text), delimiter=separator)][1:] == [
            "'" + n for n in names
        ]


def test_pages_follow_each_other_without_a_gap(world):
    wanted = [world.submit(token=str(number)) for number in range(26)][::-1]
    pages = [world.client(world.engineer).get("/", {"page": number}).context["page"] for number in (1, 2)]
    assert [page.has_next for page in pages] == [True, False]
    assert pages[0].rows + pages[1].rows == wanted
