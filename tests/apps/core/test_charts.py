import base64
import json
import struct

import pytest

from apps.core.charts import Chart, figure, packed, scatter


def test_no_text_ends_a_charts_script():
    data = {"name": "</script><!--"}
    inner = (
        Chart("", "", data).script.removeprefix('<script type="application/json">').removesuffix("</script>")
    )
    assert "<" not in inner
    assert json.loads(inner) == data


def test_a_packed_curve_is_little_endian_singles():
    assert struct.unpack("<2f", base64.b64decode(packed([1, 5], 2)["bdata"])) == (0.5, 2.5)


def test_plotly_refuses_a_property_that_it_does_not_know():
    with pytest.raises(ValueError, match="colour"):
        figure([scatter(line={"colour": "red"})], {})
