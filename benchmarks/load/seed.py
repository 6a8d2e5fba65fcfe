"""Multiplies one real application, with its customer, site, revision, assessment and timeline."""

import psycopg

FIRST = 1000
# A report is 40 kB in the database, so only every fiftieth assessment has one. Those are the pages opened.
WITH_REPORT = 50
WORDS = [
    "Sawmill",
    "Bakery",
    "Quarry",
    "Dairy",
    "Foundry",
    "Brewery",
    "Laundry",
    "Printer",
    "Hotel",
    "School",
]

_NAME = f"'Demo ' || (ARRAY{WORDS})[1 + n % 10] || ' ' || substr(md5(n::text), 1, 6)"
_STATUS = """CASE WHEN n > {last} - 3000 AND n % 3 = 0 THEN 'submitted'
    WHEN n % 200 = 1 THEN 'information_requested'
    WHEN n % 7 = 0 THEN 'rejected' WHEN n > {last} - 15000 THEN 'approved' ELSE 'closed' END"""


def multiply(database_url, count):
    last = FIRST + count - 1
    status, day = _STATUS.format(last=last), f"now() - ({last} - n) * interval '30 minutes'"
    is_open = f"({status}) IN ('submitted', 'information_requested')"
    changes = {
        "accounts_company": {"name": "'Demo company ' || n"},
        "customers_customer": {"name": _NAME, "company_id": f"{FIRST} + n % 200"},
        "installations_installation": {"name": _NAME, "customer_id": "n"},
        "applications_application": {
            "reference": "'GR-2020-' || n",
            "submission_key": "n::text",
            "company_id": f"CASE WHEN n % 20 = 0 THEN company_id ELSE {FIRST} + n % 200 END",
            "installation_id": "n",
            "parties": f"jsonb_set(parties, '{{site,name}}', to_jsonb({_NAME}))",
            "status": status,
            "submitted_at": day,
            "changed_at": day,
            "due_on": f"CASE WHEN {is_open} THEN ({day})::date + 28 END",
            "decided_on": f"CASE WHEN NOT {is_open} THEN ({day})::date END",
            "days_to_decision": f"CASE WHEN NOT {is_open} THEN n % 31 END",
            "search_text": f"lower('gr-2020-' || n || ' ' || {_NAME} || ' 1 demo street 1000 demo town')",
        },
        "applications_revision": {"application_id": "n", "installation_id": "n"},
        "assessments_assessment": {
            "revision_id": "n",
            "reports": f"CASE WHEN n % {WITH_REPORT} = 0 THEN reports ELSE '{{}}' END",
        },
    }
    with psycopg.connect(database_url) as database:
        for table, changed in changes.items():
            _copy(
                database, table, {"id": "n", **changed}, FIRST + 199 if "company" in table else last, "id = 1"
            )
        events = {"id": "10 * n + id", "application_id": "n", "position": "10 * n + id"}
        _copy(database, "applications_event", events, last, "application_id = 1")
        database.commit()
        database.autocommit = True
        database.execute("VACUUM ANALYZE")


def _copy(database, table, changed, last, original):
    columns = [each.name for each in database.execute(f"SELECT * FROM {table} LIMIT 0").description]
    values = ", ".join(changed.get(name, f'"{name}"') for name in columns)
    database.execute(
        f"INSERT INTO {table} SELECT {values} FROM {table}, generate_series({FIRST}, {last}) n WHERE "
        f"{original}"
    )
    database.execute(f"SELECT setval(pg_get_serial_sequence('{table}', 'id'), max(id)) FROM {table}")
