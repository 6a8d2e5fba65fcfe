"""Multiplies the applications of a PostgreSQL database, with the rows that belong to each.

It reads the columns from the database, so it also serves the tables of an earlier release.
"""

from contextlib import contextmanager, suppress

import psycopg

FIRST = 1000  # the least id of a copy. The originals, and all their rows, have lower ones.
COMPANIES = 200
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
# A report takes up to 60 kB in the database. So only the copies in review and this many others are whole,
# with reports, decisions, letters and timeline. Those are the ones that can be opened.
_WHOLE_DECIDED = 3000

_NAME = f"'Demo ' || (ARRAY{WORDS})[1 + n % 10] || ' ' || substr(md5(n::text), 1, 6)"
# The demo's installer has a large company: it keeps about every twentieth copy, and every fourth whole one.
_COMPANY = f"""CASE WHEN hashint8(-n) % CASE WHEN is_whole THEN 4 ELSE 20 END = 0 THEN company_id
    ELSE {FIRST} + n % {COMPANIES} END"""
_STATUS = """CASE WHEN n > {last} - 3000 AND n % 3 = 0 THEN 'submitted'
    WHEN n % 200 = 1 THEN 'information_requested'
    WHEN n % 7 = 0 THEN 'rejected' WHEN n > {last} - 15000 THEN 'approved' ELSE 'closed' END"""
# Each copy takes an original with its own status, or any original if there is none.
_PLAN = """
CREATE TEMPORARY TABLE copies AS
WITH originals AS (SELECT id, status FROM applications_application WHERE id < {first_copy}),
    by_status AS (SELECT status, array_agg(id ORDER BY id) AS ids FROM originals GROUP BY status),
    planned AS (
        SELECT n, {status} AS status, hashint8(n) & 65535 AS lot
        FROM generate_series({first}::bigint, {last}) n
    ),
    chosen AS (
        SELECT planned.*, coalesce(ids, (SELECT array_agg(id ORDER BY id) FROM originals)) AS ids
        FROM planned LEFT JOIN by_status USING (status)
    )
SELECT n, ids[1 + lot % cardinality(ids)] AS original, status AS new_status,
    status IN ('submitted', 'information_requested') AS is_open,
    status = 'submitted' OR n % {step} = 0 AS is_whole,
    now() - ({last} - n) * interval '30 minutes' AS day
FROM chosen ORDER BY n
"""
# For each table, the ids of the applications that a row `t` belongs to.
_REVISIONS = "SELECT application_id FROM applications_revision r"
_DECISIONS = "SELECT application_id FROM assessments_decision d"
_OWNERS = {
    "customers_customer": "SELECT a.id FROM applications_application a "
    "JOIN installations_installation i ON i.id = a.installation_id WHERE i.customer_id = t.id",
    "installations_installation": "SELECT id FROM applications_application WHERE installation_id = t.id",
    "applications_application": "SELECT t.id",
    "applications_revision": "SELECT t.application_id",
    "assessments_assessment": f"{_REVISIONS} WHERE r.id = t.revision_id",
    "assessments_decision": "SELECT t.application_id",
    "letters_letter": f"{_DECISIONS} WHERE d.id = t.decision_id",
    "letters_mailing": f"{_DECISIONS} JOIN letters_letter l ON l.decision_id = d.id WHERE l.id = t.letter_id",
    "applications_event": "SELECT t.application_id",
}
# Which rows are copied, for the tables of which not every copy gets all.
_WANTED = {
    "assessments_decision": "is_whole",
    "letters_letter": "is_whole",
    "letters_mailing": "is_whole",
    "applications_event": "is_whole OR kind = 'submitted'",
}


def _own(column):
    """The id that a copy's row has in place of this one of the original."""
    return f"n * {FIRST} + {column}"


def _kept_if(condition, column, otherwise="'{}'"):
    return f"CASE WHEN {condition} THEN {column} ELSE {otherwise} END"


_CHANGES = {
    "customers_customer": {"id": "n", "name": _NAME, "company_id": _COMPANY},
    "installations_installation": {"id": "n", "name": _NAME, "customer_id": "n"},
    "applications_application": {
        "id": "n",
        "reference": "'GR-2020-' || n",
        "submission_key": "n::text",
        "company_id": _COMPANY,
        "installation_id": "n",
        "parties": f"jsonb_set(parties, '{{site,name}}', to_jsonb({_NAME}))",
        "status": "new_status",
        "submitted_at": "day",
        "changed_at": "day",
        "due_on": "CASE WHEN is_open THEN day::date + 28 END",
        "decided_on": "CASE WHEN NOT is_open THEN day::date END",
        "days_to_decision": "CASE WHEN NOT is_open THEN n % 31 END",
        "search_text": f"lower('gr-2020-' || n || ' ' || {_NAME} || ' 1 demo street 1000 demo town')",
    },
    "applications_revision": {
        "application_id": "n",
        "installation_id": "n",
        "parts": _kept_if("is_whole OR is_open", "parts"),
    },
    "assessments_assessment": {
        "revision_id": _own("revision_id"),
        "cases": _kept_if("is_whole OR is_open", "cases"),
        "reports": _kept_if("is_whole", "reports"),
        "report": _kept_if("is_whole", "report", "NULL"),  # the column of the earlier release
    },
    # Without a reservation, since the demo's few supply areas stand for the many of a large operator.
    "assessments_decision": {
        "application_id": "n",
        "assessment_id": _own("assessment_id"),
        "reservation_id": "NULL",
    },
    "letters_letter": {"decision_id": _own("decision_id"), "code": f"({_own('id')})::text", "pdf": "''"},
    "letters_mailing": {"letter_id": _own("letter_id")},
    "applications_event": {"application_id": "n", "position": _own("id")},
}


def multiply(database_url, count):
    """Adds `count` copies of the applications whose ids are below `FIRST`.

    Returns the ids of the copies that are whole, each with that of its company.
    """
    with psycopg.connect(database_url) as database:
        database.execute("SET maintenance_work_mem = '256MB'; SET jit = off; SET synchronous_commit = off")
        _lock_every_table(database)
        (greatest,) = database.execute("SELECT max(id) FROM applications_application").fetchone()
        first = max(FIRST, greatest + 1)
        last = first + count - 1
        step = max(count // _WHOLE_DECIDED, 1) | 1  # odd, so that it does not fall in with the other rules
        status = _STATUS.format(last=last)
        database.execute(_PLAN.format(first_copy=FIRST, first=first, last=last, step=step, status=status))
        database.execute("ANALYZE copies")
        if first == FIRST:
            _add_companies(database)
        for table in _OWNERS:
            with _without_indexes(database, table):
                _copy(database, table)
        whole = database.execute(
            "SELECT n, company_id FROM copies JOIN applications_application ON id = n WHERE is_whole"
        ).fetchall()
        database.commit()
        database.autocommit = True
        database.execute("VACUUM ANALYZE")
    return whole


def _lock_every_table(database):
    """All at once and without waiting, since locking them one by one can deadlock with the scheduler."""
    tables = database.execute("SELECT tablename FROM pg_tables WHERE schemaname = 'public'").fetchall()
    while True:
        with suppress(psycopg.errors.LockNotAvailable), database.transaction():
            database.execute(f"LOCK TABLE {', '.join(name for (name,) in tables)} NOWAIT")
            return


def _add_companies(database):
    values = _values(database, "accounts_company", {"id": "n", "name": "'Demo company ' || n"})
    numbers = f"generate_series({FIRST}, {FIRST + COMPANIES - 1}) n"
    database.execute(
        f"INSERT INTO accounts_company SELECT {values} FROM accounts_company, {numbers} WHERE id = 1"
    )
    _move_sequence(database, "accounts_company")


def _copy(database, table):
    values = _values(database, table, {"id": _own("id"), **_CHANGES[table]})
    originals = (
        f"SELECT * FROM {table} t, LATERAL ({_OWNERS[table]}) owner (original) "
        f"WHERE t.id < {FIRST} AND original < {FIRST}"
    )
    database.execute(
        f"WITH originals AS MATERIALIZED ({originals}) "
        f"INSERT INTO {table} SELECT {values} FROM copies JOIN originals USING (original) "
        f"WHERE {_WANTED.get(table, 'true')}"
    )
    _move_sequence(database, table)


def _values(database, table, changed):
    columns = [each.name for each in database.execute(f"SELECT * FROM {table} LIMIT 0").description]
    return ", ".join(changed.get(name, f'"{name}"') for name in columns)


def _move_sequence(database, table):
    database.execute(f"SELECT setval(pg_get_serial_sequence('{table}', 'id'), max(id)) FROM {table}")


@contextmanager
def _without_indexes(database, table):
    """Drops a table's foreign keys and plain indexes for a while. Making them anew is far quicker."""
    keys = database.execute(
        "SELECT conname, pg_get_constraintdef(oid) FROM pg_constraint "
        "WHERE contype = 'f' AND conrelid = %s::regclass",
        [table],
    ).fetchall()
    indexes = database.execute(
        "SELECT indexrelid::regclass::text, pg_get_indexdef(indexrelid) FROM pg_index "
        "WHERE NOT indisunique AND indrelid = %s::regclass",
        [table],
    ).fetchall()
    for name, _definition in keys:
        database.execute(f'ALTER TABLE {table} DROP CONSTRAINT "{name}"')
    for name, _definition in indexes:
        database.execute(f"DROP INDEX {name}")
    yield
    for _name, definition in indexes:
        database.execute(definition)
    for name, definition in keys:
        database.execute(f'ALTER TABLE {table} ADD CONSTRAINT "{name}" {definition} NOT VALID')
