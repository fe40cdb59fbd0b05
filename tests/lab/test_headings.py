"""No symbol stands on the lab's page without its words."""

import re

from stochopt.lab.analysis.charts import outcome_mix
from stochopt.lab.published.tables import TABLES
from stochopt.lab.report import markup
from stochopt.ui.lab import published
from tests.support.lab import experiment, groups_of


def test_every_measure_is_spelt_out():
    (group,) = groups_of(experiment("functions=sphere&contender=de&runs=2&evals=50")).values()
    html = markup.summary(group, whole=True)
    assert re.findall("<th>(.*?)</th>", html) == ["contender", "runs"]
    assert "<span>evaluations\nper success</span><small>Q</small>" in html
    assert outcome_mix(group, "light")["data"][1]["name"] == "near, out of budget (slow)"
    measures = {figure.measure for table in TABLES.values() for figure in table.figures}
    assert measures <= published.MEASURES.keys()
