import os
import re
import subprocess
from pathlib import Path

import pytest

from tests.live.instance import COMMAND

ROOT = Path(__file__).parents[2]


def test_the_docs_list_every_setting():
    names = set(
        re.findall(
            r'"GRIDREVIEW_(\w+)"', "".join(each.read_text() for each in (ROOT / "config").glob("*.py"))
        )
    )
    table = (ROOT / "docs/operation.md").read_text().split("## Settings")[1].split("##")[0]
    listed = {
        name for row in table.splitlines() for name in re.findall(r"`(\w+)`", "".join(row.split("|")[1:2]))
    }
    assert listed == names | {"DATABASE_URL", "REDIS_URL"}


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"PRODUCTION": "true"}, "GRIDREVIEW_SECRET_KEY"),
        ({"PRODUCTION": "true", "SECRET_KEY": "abcdef" * 9}, "starts with https"),
        ({"WEBHOOK_NETWORKS": "crm"}, "must look like"),
    ],
)
def test_a_faulty_setting_stops_the_start_with_one_sentence(values, message):
    environment = os.environ | {f"GRIDREVIEW_{name}": value for name, value in values.items()}
    result = subprocess.run(
        [COMMAND, "scheduler"], env=environment, capture_output=True, text=True, timeout=60
    )
    assert (result.returncode, message in result.stderr, result.stderr.count("\n")) == (1, True, 1)
