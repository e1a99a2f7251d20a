"""Each requirement at its edge, each slip's hint, and a case small enough to do on paper."""

import subprocess
import sys
from decimal import Decimal

import pytest

import tariffcheck
from support import FILINGS, REMOVE, at, check_one, edited, found, recomputed
from tariffcheck.sdk.testing import load

EXAMPLE = load(FILINGS / "compliant" / "rs-supply-2007.json")
HOUSEHOLDS = "customer_groups[5]"
MILLION = 10**6


def value(path):
    return at(EXAMPLE, path)


def raised(path, amount):
    return {path: value(path) + amount}


def rules(filing, severity="error"):
    return [(rule.partition(".")[2], figure) for rule, figure in found(check_one(filing), severity)]


def paper_case():
    """Revenue 2,700 million; 100 of it is transmission, and 1,300 GWh are sold."""

    def prices(per_kwh):
        return {"per_kw": 0, "per_kwh": Decimal(per_kwh), "per_kvarh": 0, "per_metering_point": 0}

    def sale(group, gwh):
        rest = {"power_kw": 0, "reactive_energy_kvarh": 0, "metering_points": 1}
        return {"group": group, "active_energy_kwh": gwh * MILLION} | rest

    def group(name, kind, per_kwh, millions):
        rest = {"power": 0, "reactive_energy": 0, "metering_points": 0}
        allocation = {"active_energy": millions * MILLION} | rest
        return {"name": name, "kind": kind, "prices": prices(per_kwh), "allocation": allocation}

    def retailer(name, gwh, distribution):
        return {
            "name": name,
            "operating_costs": 70 * MILLION,
            "depreciation": 10 * MILLION,
            "collection_risk": 25 * MILLION,
            "correction": -5 * MILLION,
            "energy_kwh": gwh * MILLION,
            "sales": [sale("Homes", gwh) | {"distribution_prices": prices(distribution)}],
        }

    purchase = {"name": "Plants", "source": "obligated_generator", "energy_kwh": 1300 * MILLION}
    return {
        **{key: EXAMPLE[key] for key in ("format_version", "methodology", "licensee", "year")},
        "currency": "RSD",
        "customer_groups": [
            group("Rail", "railway_traction", "4", 400) | {"transmission_prices": prices("1")},
            group("Homes", "distribution_connected", "2.9", 2900),
        ],
        "wholesale": {
            "operating_costs": 80 * MILLION,
            "depreciation": 10 * MILLION,
            "correction": 10 * MILLION,
            "purchases": [purchase | {"cost": 2500 * MILLION}],
            "sales": [sale("Rail", 100)],
            "energy": {
                "transmission_losses_kwh": 50 * MILLION,
                "distribution_losses_kwh": 150 * MILLION,
            },
        },
        "retailers": [retailer("Town", 800, "0.5"), retailer("Country", 200, "2")],
    }


def test_a_case_worked_on_paper():
    filing = tariffcheck.compute(paper_case())
    expected = {
        "wholesale.allowed_revenue": 2700 * MILLION,
        "wholesale.average_selling_price": 2,  # (2,700 − 100) / 1,300
        "wholesale.loss_revenue": 400 * MILLION,
        "wholesale.average_retailer_price": Decimal("1.9"),  # (2,700 − 400 − 400) / 1,000
        "retailers[0].allowed_revenue": 2020 * MILLION,  # 100 + 1,520 + 400
        "retailers[1].allowed_revenue": 880 * MILLION,  # 100 + 380 + 400
        "retailers[0].purchase_price": Decimal("2.275"),  # (1,520 + 2,320 − 2,020) / 800
        "retailers[1].purchase_price": Decimal("0.4"),  # (380 + 580 − 880) / 200
        "allowed_revenue": 3300 * MILLION,
        "tariff_elements.active_energy.quantity": 1100 * MILLION,
    }
    assert {path: at(filing, path) for path in expected} == expected
    assert check_one(filing).findings == ()


@pytest.mark.parametrize(
    ("per_kwh", "fails", "warns"),
    [
        ("2.903", False, False),
        ("2.904", True, False),
        ("2.897", False, False),
        ("2.896", False, True),
    ],
)
def test_tariffs_should_recover_the_revenue(per_kwh, fails, warns):
    """The margin is 3.3 million, and 0.001 RSD on the homes' energy is 1 million."""
    filing = recomputed(paper_case(), {"customer_groups[1].prices.per_kwh": Decimal(per_kwh)})
    assert rules(filing, "warning") == [("recovery", "allowed_revenue")] * warns
    assert rules(filing) == [("billed-revenue", "allowed_revenue")] * fails


@pytest.mark.parametrize(("per_kwh", "warns"), [("2.4", False), ("2.401", True)])
def test_a_purchase_price_should_not_be_negative(per_kwh, warns):
    change = {"retailers[1].sales[0].distribution_prices.per_kwh": Decimal(per_kwh)}
    warnings = rules(recomputed(paper_case(), change), "warning")
    assert (("negative-purchase-price", "retailers[1].purchase_price") in warnings) is warns


@pytest.mark.parametrize(("excess", "fails"), [(0, False), (20_000, True), (-20_000, True)])
def test_the_elements_bear_the_whole_revenue(excess, fails):
    filing = recomputed(EXAMPLE, raised(f"{HOUSEHOLDS}.allocation.active_energy", excess))
    assert rules(filing) == [("full-allocation", "tariff_elements")] * fails


@pytest.mark.parametrize(("element", "warns"), [("metering_points", False), ("power", True)])
def test_revenue_should_go_to_elements_that_the_group_buys(element, warns):
    path = f"{HOUSEHOLDS}.allocation.{element}"
    moved = raised(path, MILLION) | raised(f"{HOUSEHOLDS}.allocation.active_energy", -MILLION)
    filing = recomputed(EXAMPLE, moved)
    assert rules(filing, "warning") == [("allocation-without-sales", path)] * warns
    assert rules(filing) == []


@pytest.mark.parametrize(("extra", "warns"), [(1000, False), (5000, True)])
def test_the_wholesaler_should_sell_what_it_buys(extra, warns):
    filing = recomputed(EXAMPLE, raised("wholesale.purchases[0].energy_kwh", extra))
    expected = ("wholesale-energy-balance", "wholesale.energy.total_kwh")
    assert rules(filing, "warning") == [expected] * warns


@pytest.mark.parametrize(("extra", "warns"), [(1000, False), (3000, True)])
def test_a_retailer_should_sell_what_it_buys(extra, warns):
    filing = recomputed(EXAMPLE, raised("retailers[2].sales[0].active_energy_kwh", extra))
    assert (
        rules(filing, "warning") == [("retail-energy-balance", "retailers[2].energy_kwh")] * warns
    )


@pytest.mark.parametrize(
    ("sale", "group"),
    [("wholesale.sales[0]", "High voltage"), ("retailers[0].sales[0]", "Railway traction")],
)
def test_each_seller_keeps_to_its_own_customers(sale, group):
    assert ("seller", f"{sale}.group") in rules(recomputed(EXAMPLE, {f"{sale}.group": group}))


@pytest.mark.parametrize("sale", ["wholesale.sales[0]", "retailers[1].sales[2]"])
def test_a_sale_to_an_unknown_group_fails(sale):
    report = check_one(edited(EXAMPLE, {f"{sale}.group": "Nobody"}))
    assert {rule for rule, _ in found(report)} == {"core.undefined"}


@pytest.mark.parametrize(
    "part",
    [
        "customer_groups[0].transmission_prices",
        "customer_groups[3].transmission_prices",
        f"{HOUSEHOLDS}.allocation",
        "wholesale.purchases",
        "wholesale.sales",
        "retailers",
        "retailers[0].sales",
        "retailers[0].sales[1].distribution_prices",
        "tariff_elements",
    ],
)
def test_no_part_may_be_left_out(part):
    assert ("core.incomplete", part) in found(check_one(edited(EXAMPLE, {part: REMOVE})))


def test_a_retailer_left_out_upsets_the_energy_balance():
    filing = recomputed(EXAMPLE, {"retailers[2]": REMOVE})
    assert ("wholesale-energy-balance", "wholesale.energy.total_kwh") in rules(filing, "warning")


def _slips():
    trader, energy, retailer = (
        EXAMPLE["wholesale"],
        value("wholesale.energy"),
        value("retailers[0]"),
    )
    net = trader["allowed_revenue"] - trader["transmission_costs"]
    average = net / energy["total_kwh"]
    to_customers = energy["retailers_kwh"] + energy["other_customers_kwh"]
    retail = sum(row["allowed_revenue"] for row in EXAMPLE["retailers"])
    points = sum(s["metering_points"] for row in EXAMPLE["retailers"] for s in row["sales"])
    return [
        ("wholesale.generator_costs", trader["purchases"][0]["cost"], "special agreements"),
        (
            "wholesale.average_selling_price",
            trader["allowed_revenue"] / energy["total_kwh"],
            "without taking out the transmission",
        ),
        ("wholesale.average_selling_price", net / to_customers, "without the energy for losses"),
        (
            "wholesale.average_selling_price",
            net / (energy["total_kwh"] - energy["other_customers_kwh"]),
            "without the energy to other",
        ),
        ("wholesale.loss_revenue", average * energy["transmission_losses_kwh"], "transmission"),
        ("wholesale.loss_revenue", average * energy["distribution_losses_kwh"], "distribution"),
        ("wholesale.other_customer_revenue", average * energy["other_customers_kwh"], "average"),
        ("wholesale.average_retailer_price", average, "the average selling price"),
        (
            "wholesale.average_retailer_price",
            trader["tariff_customer_revenue"] / energy["retailers_kwh"],
            "before taking out",
        ),
        ("retailers[0].purchase_costs", average * retailer["energy_kwh"], "average selling price"),
        (
            "retailers[0].distribution_costs",
            retailer["distribution_costs"] + retailer["transmission_costs"],
            "all its customers",
        ),
        ("retailers[0].adjusted_purchase_costs", retailer["purchase_costs"], "not adjusted"),
        ("retailers[0].purchase_price", trader["average_retailer_price"], "not equalised"),
        ("allowed_revenue", retail, "retailers' revenues alone"),
        ("allowed_revenue", retail + trader["allowed_revenue"], "counts energy twice"),
        ("tariff_elements.metering_points.quantity", points, "retailers' customers alone"),
    ]


@pytest.mark.parametrize(("path", "filed", "hint"), _slips())
def test_a_slip_gives_its_hint(path, filed, hint):
    (finding,) = check_one(edited(EXAMPLE, {path: round(filed, 3)})).findings
    assert finding.figure == path and hint in finding.hint


def test_a_charge_for_both_networks_gives_its_hint():
    prices = {"per_kw": 0, "per_kwh": Decimal("0.1"), "per_kvarh": 0}
    sale = "retailers[0].sales[2]"
    both = raised(f"{sale}.network_cost", value(f"{sale}.active_energy_kwh") / 10)
    filing = edited(EXAMPLE, both | {f"{HOUSEHOLDS}.transmission_prices": prices})
    (finding,) = check_one(filing).findings
    assert "both transmission and distribution" in finding.hint


def test_pumped_storage_bears_no_transmission_and_the_adjustment_has_a_sign():
    charge, adjustment = check_one(FILINGS / "faulty" / "rs-supply-2007-two-faults.json").findings
    assert "pumped-storage" in charge.hint and charge.impact == charge.filed
    assert "the wrong way" in adjustment.hint and adjustment.impact == 0


def test_the_wholesale_price_loads_without_the_later_chapters():
    code = (
        "import sys;"
        "from tariffcheck_bundled.rs.supply.wholesale import average_selling_price as p;"
        "print(p.path, [m for m in sys.modules if m.endswith(('.retail', '.transmission'))])"
    )
    printed = subprocess.check_output([sys.executable, "-c", code], text=True)
    assert printed.strip() == "wholesale.average_selling_price []"


def test_what_losses_are_overbilled_comes_off_the_tariff_customers():
    filing = FILINGS / "faulty" / "rs-supply-2007-transmission-in-average-price.json"
    (finding,) = check_one(filing).findings
    assert finding.billed == -finding.impact > 0


def test_a_price_above_its_approved_value_says_what_it_bills(tmp_path):
    figure, name = f"{HOUSEHOLDS}.prices.per_kwh", value(f"{HOUSEHOLDS}.name")
    (tmp_path / "c.toml").write_text(
        f'[[approved]]\nmethodology = "rs-supply-2007"\ndecision = "D"\nfigure = "{figure}"\n'
        f"equals = {value(figure)}\n"
    )
    report = check_one(recomputed(EXAMPLE, {figure: value(figure) + 1}), config=tmp_path / "c.toml")
    sales = (row for retailer in EXAMPLE["retailers"] for row in retailer["sales"])
    assert report.findings[0].billed == sum(
        r["active_energy_kwh"] for r in sales if r["group"] == name
    )
