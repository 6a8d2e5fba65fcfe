"""People and programs at the real server, without a browser."""

import re

import requests

from tests.apps.api.bodies import ADDRESS
from tests.live.instance import wait_for
from tests.support import cases


def session():
    made = requests.Session()
    made.trust_env = False
    return made


class Visitor:
    def __init__(self, instance, role):
        self.url, self.session = instance.url, session()
        self.get("/sign-in/")
        self.post("/sign-in/", dict(zip(("login", "password"), instance.logins[role], strict=True)))

    def get(self, path):
        response = self.session.get(self.url + path)
        assert response.status_code == 200, path
        assert response.history == [], path
        return response

    def post(self, path, fields, **options):
        token = {"csrfmiddlewaretoken": self.session.cookies["csrftoken"]}
        return self.session.post(self.url + path, fields | token, **options)

    def token(self):
        scopes = re.findall(r'name="scopes" value="(\w+)"', self.get("/tokens/").text)
        return re.search(
            r'id="key">(.+?)<', self.post("/tokens/", {"name": "Demo", "days": 1, "scopes": scopes}).text
        )[1]


class Crm:
    def __init__(self, url, key, **headers):
        self.url, self.session = url + "/api/v1/", session()
        self.session.headers.update({"Authorization": f"Bearer {key}", **headers})

    def __call__(self, path, body=None):
        response = self.session.request("GET" if body is None else "POST", self.url + path, json=body)
        assert response.ok, response.text
        return response.json()

    def apply(self, transformers=1):
        """Many transformers keep a worker busy for a while, since they all differ and have many states."""
        step_count = 12 if transformers > 1 else 7
        bank = cases.bank([10 + step + 2**step / 10_000 for step in range(step_count)], 14)
        stations = [
            cases.transformer(cases.load(300 + more), bank, kva=630, uk=6) for more in range(transformers)
        ]
        body = {
            "customer": ADDRESS,
            "installation": ADDRESS,
            "connection_point_id": self("connection-points/")["results"][0]["id"],
            "description": {"contracted_kva": 400 * transformers, "equipment": stations},
            "company_id": self("companies/")["results"][0]["id"],
        }
        return self("applications/", body)["id"]

    def decide(self, number):
        seen = wait_for(lambda: (found := self(f"applications/{number}/"))["verdict"] and found)
        self(
            f"applications/{number}/decide/",
            {"assessment_id": seen["assessment_id"], "outcome": "approved", "reason": "Demo"},
        )

    def letter(self, number):
        (letter,) = wait_for(lambda: self(f"letters/?application_id={number}")["results"])
        return self.session.get(f"{self.url}letters/{letter['id']}/pdf/").content
