import json
from pathlib import Path

import jsonschema
import pytest
from django.core.management import call_command

from apps.api.examples import EXAMPLES
from tests.support.cases import figure_4_1
from tests.support.studies import table_3_1

COMMITTED = Path(__file__).parents[3] / "docs" / "openapi.yaml"


@pytest.fixture
def schema(world):
    return world.client(None).get("/api/v1/schema/", {"format": "json"}).json()


def check(schema, operation, response):
    documented = operation["responses"][str(response.status_code)]["content"]["application/json"]["schema"]
    jsonschema.validate(response.json(), {**documented, "components": schema["components"]})


def test_the_committed_schema_is_the_current_one(tmp_path):
    call_command("spectacular", validate=True, fail_on_warn=True, file=tmp_path / "schema")
    assert (tmp_path / "schema").read_text() == COMMITTED.read_text(), "Run `make schema`."


def test_every_example_is_accepted_and_answered_as_documented(world, schema):
    crm, sent = world.api(world.engineer), []
    for path, methods in schema["paths"].items():
        for method, operation in methods.items():
            for body in EXAMPLES.get(operation["operationId"], {}).values():
                made = world.assessed(token=str(len(sent)))
                current = crm.get(f"applications/{made.pk}/").json()
                ids = {
                    "customer_id": current["customer"]["id"],
                    "installation_id": current["installation"]["id"],
                    **current,
                }
                body = {
                    name: ids[name] if name.endswith("_id") and value == 1 else value
                    for name, value in body.items()
                }
                url = path.format(
                    id=ids["customer_id"] if "customers" in path else made.pk, external_id="key"
                )
                response = getattr(crm, method)(url, body, **{"If_Match": "*"} if method == "patch" else {})
                assert response.status_code < 300, response.text
                check(schema, operation, response)
                sent.append(operation["operationId"])
    assert set(sent) == set(EXAMPLES)


@pytest.mark.parametrize("role", ["installer", "engineer"])
def test_finished_assessments_fit_the_schema_in_both_views(world, schema, role):
    made = world.approved(figure_4_1(7), study=table_3_1(0.5))
    response = world.api(getattr(world, role)).get(f"assessments/{made.decisions.get().assessment_id}/")
    check(schema, schema["paths"]["/api/v1/assessments/{id}/"]["get"], response)
    assert ('"grid"' in json.dumps(response.json())) == (role == "engineer")


def test_each_operation_has_a_summary_of_its_own(schema):
    summaries = [each["summary"] for methods in schema["paths"].values() for each in methods.values()]
    assert len(set(summaries)) == len(summaries)
    assert min(len(each.split()) for each in summaries) > 1
