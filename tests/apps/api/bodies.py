from tests.support.cases import figure_4_1

ADDRESS = {"name": "Demo Name", "street": "1 Demo Street", "postcode": "1000", "city": "Demo Town"}


def application(world, detuning=14, **more):
    return {
        "customer": ADDRESS,
        "installation": ADDRESS,
        "connection_point_id": world.point.pk,
        "description": figure_4_1(detuning)["installation"],
        **more,
    }


def problem(response):
    document = response.json()
    assert response["Content-Type"] == "application/problem+json"
    assert document["status"] == response.status_code
    return response.status_code, document["code"]


def pointers(response):
    assert problem(response) == (422, "invalid")
    return sorted(each["pointer"] for each in response.json()["errors"])
