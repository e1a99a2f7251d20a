"""A limit whose rows a step picks, by looking at the limited figure itself."""

from support import found
from support.toy import ENVELOPE, check_toy, registry_of, toy
from tariffcheck._run.run import Options, Run
from tariffcheck.sdk import MONEY, TEXT, YEARS, Step


def too_short(lives):
    return {"any": min(lives) < 10, "short": [life < 10 for life in lives]}


def register():
    m = toy()
    assets = m.table("assets", "Assets")
    assets.input("name", TEXT, "Name")
    cost, life = assets.input("cost", MONEY, "Cost"), assets.input("life", YEARS, "Life")
    step = Step("Search", too_short, {"lives": assets.column(life)})
    when = step.value("any") & step.column("short", like="lives")
    m.limit("life", life, "Ten years or more.", clause="1", at_least=10, when=when)
    m.require("cost", cost > 0, "Assets cost money.", clause="1", at=cost)
    m.set_revenue(m.result("revenue", MONEY, "Revenue", formula=assets.sum(cost / life)))
    return m


def assets(*lives):
    rows = [{"name": f"A{n}", "cost": 1_000_000, "life": life} for n, life in enumerate(lives)]
    return {"assets": rows}


def test_only_the_picked_rows_are_held_and_priced():
    report = check_toy(register(), assets(20, 5, 10))
    assert found(report) == [("zz.life", "assets[1].life")]
    assert report.findings[0].impact == 200_000 - 100_000


def test_a_filing_of_the_same_shape_gets_its_own_rows():
    filings = [ENVELOPE | assets(*lives) for lives in ((20, 20), (20, 5), (5, 20), (20, 20))]
    reports = Run(filings, Options(), registry_of(register())).report().filings
    assert [[figure for _, figure in found(report)] for report in reports] == [
        [],
        ["assets[1].life"],
        ["assets[0].life"],
        [],
    ]


def test_a_screen_that_cannot_run_leaves_the_rule_not_checked():
    report = check_toy(register(), assets(5, "long"))
    assert found(report) == [("core.schema", "assets[1].life")]
    assert "zz.life" in {item.rule for item in report.not_checked}
