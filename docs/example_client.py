"""A CRM in small: it submits an application, follows it by webhooks and saves the letter.

    GRIDREVIEW_URL=… GRIDREVIEW_TOKEN=grv_… WEBHOOK_SECRET=whsec_… python example_client.py PORT

An administrator has set http://127.0.0.1:PORT/ as a webhook target. It needs requests and standardwebhooks.
"""

import hashlib
import os
import sys
import uuid
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path
from queue import Queue
from threading import Thread

import requests
from requests.adapters import HTTPAdapter, Retry
from standardwebhooks import Webhook, WebhookVerificationError

API = os.environ["GRIDREVIEW_URL"] + "/api/v1/"
ADDRESS = {"street": "1 Demo Street", "postcode": "1000", "city": "Demo Town"}
LOADS = [
    {"type": "load", "power_kw": 400, "min_power_kw": 100, "cos_phi": 0.75},
    {"type": "capacitor_bank", "steps_kvar": [40, 40, 40, 40], "detuning_pct": 14},
]
STATION = {"type": "transformer", "rated_kva": 400, "uk_pct": 4.5, "secondary_kv": 0.4, "equipment": LOADS}

api, events = requests.Session(), Queue()
api.headers["Authorization"] = "Bearer " + os.environ["GRIDREVIEW_TOKEN"]
# Each POST has an Idempotency-Key, so any call may be repeated. Retry heeds Retry-After.
api.mount(API, HTTPAdapter(max_retries=Retry(5, allowed_methods=None, status_forcelist=[429, 503])))


class Receiver(BaseHTTPRequestHandler):
    def do_POST(self):
        body = self.rfile.read(int(self.headers["Content-Length"]))
        try:
            event = Webhook(os.environ["WEBHOOK_SECRET"]).verify(body, dict(self.headers))
        except WebhookVerificationError:
            self.send_error(401)
            return
        self.send_response(204)
        self.end_headers()
        events.put(event)


def call(path, body=None):
    headers = {"Idempotency-Key": str(uuid.uuid4())} if body else {}
    response = api.request("POST" if body else "GET", API + path, json=body, headers=headers, timeout=30)
    if not response.ok:
        sys.exit(f"{response.json()['code']}: {response.json()['detail']}")
    return response


def main(port):
    Thread(target=HTTPServer(("127.0.0.1", port), Receiver).serve_forever, daemon=True).start()
    point = next(each for each in call("connection-points/").json()["results"] if each["nominal_kv"] == 20)
    application = {
        "customer": {"external_id": "K-17", "name": "Demo Timber Ltd", **ADDRESS},
        "installation": {"external_id": "A-17", "name": "Demo sawmill", **ADDRESS},
        "connection_point_id": point["id"],
        "description": {"contracted_kva": 400, "equipment": [STATION]},
    }
    number = call("applications/", application).json()["id"]

    while True:  # until an engineer has decided
        event = events.get()
        if event["data"].get("application") == number:  # customer.changed names none
            print(event["type"], flush=True)
            if event["type"] == "application.withdrawn":
                sys.exit("The application was withdrawn, so no letter comes.")
            if event["type"] == "application.letter_issued":
                break
    letter = f"letters/{event['data']['letter']}/"
    pdf = call(letter + "pdf/").content
    if hashlib.sha256(pdf).hexdigest() != call(letter).json()["sha256"]:
        sys.exit("The letter did not arrive whole.")
    Path(event["data"]["reference"] + ".pdf").write_bytes(pdf)


if __name__ == "__main__":
    main(int(sys.argv[1]))
