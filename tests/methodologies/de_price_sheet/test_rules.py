"""Each rule on both sides of its boundary. A price stands for 0.005 either side."""

from decimal import Decimal

import pytest

from support import check_one

YEARLY = "20 5 120 1"  # 145 EUR/kW at 2,500 h on both lines, and 207.60 at 8,760 h
UNMETERED = {"no_load_metering": {"base_price": 80, "energy_price": 7}}


def pair(capacity, energy):
    return {"capacity_price": Decimal(capacity), "energy_price": Decimal(energy)}


def yearly(prices=YEARLY):
    prices = prices.split()
    return {"below_2500": pair(*prices[:2]), "from_2500": pair(*prices[2:])}


def module_3(standard="7", high="10", low="2", **times):
    rates = {"standard": standard, "high": high, "low": low} | times
    return {"module_3": {key: Decimal(value) for key, value in rates.items()}}


def modules(reduction="119.73", energy="2.8"):
    return {
        "module_1": {"reduction": Decimal(reduction)},
        "module_2": {"energy_price": Decimal(energy)},
    }


def sheet(*rows, **top):
    return check_one(
        {
            "format_version": 1,
            "methodology": "de-price-sheet-2026",
            "licensee": "Example Netz",
            "year": 2026,
            "currency": "EUR",
            "levels": [{"level": "NS"} | row for row in rows],
        }
        | top
    )


def said(report):
    return ", ".join(f"{f.severity} {f.rule}" for f in report.findings)


@pytest.mark.parametrize(
    ("prices", "expected"),
    [
        (YEARLY, ""),
        # Rounding explains 2 × (0.005 + 25 × 0.005) = 0.26.
        ("20.26 5 120 1", ""),
        ("20.27 5 120 1", "error de.lines-meet"),
        ("19.74 5 120 1", ""),
        ("19.73 5 120 1", "error de.lines-meet"),
        # 20% of at most 120.005 + 87.6 × 1.005 is 41.609.
        ("41.61 4.14 120 1", ""),
        ("41.62 4.14 120 1", "error de.degree-at-zero"),
        ("200 5 120 1", "error de.lines-meet"),
        ("50 9 120 1", "error de.lines-meet"),
        ("70 2 120 1", "error de.lines-meet, error de.degree-at-zero"),
        ("20 4 120 0", ""),
        ("20 3.99 120 -0.01", "error de.degree-range"),
        ("20 5 120 -1", "error de.degree-range"),
        ("20 5 120 -1e-16", "error de.lines-meet"),
        ("0 5.8 120 1", ""),
        ("-0.01 5.8 120 1", "error de.degree-range"),
        ("20 -5 120 1", "error de.degree-range"),
        ("20 0 120 1", "error de.lines-meet"),
        ("0 0 0 0", "error de.no-cost"),
        ("20 5 0 0", "error de.lines-meet"),
        ("5 20 1 120", "error de.lines-meet"),
        ("120 1 20 5", "error de.degree-at-zero"),
        ("70 3 20 5", "warning de.ranges-swapped"),
        ("20 5 20 5", ""),
    ],
)
def test_yearly_prices(prices, expected):
    assert sorted(said(sheet(yearly(prices))).split(", ")) == sorted(expected.split(", "))


@pytest.mark.parametrize(
    ("level", "prices", "top", "is_wrong"),
    [
        # 10% of 207.60 ± 0.443 is 20.716 to 20.804, and 15% is 31.074 to 31.206.
        ("HöS", "20.80 4.97 120 1", {}, False),
        ("HöS", "20.82 4.97 120 1", {}, True),
        ("HöS", "20.72 4.97 120 1", {}, False),
        ("HöS", "20.70 4.97 120 1", {}, True),
        ("HöS/HS", "31.21 4.55 120 1", {}, False),
        ("HöS/HS", "31.22 4.55 120 1", {}, True),
        ("HöS/HS", YEARLY, {"transmission_operator": False}, False),
        ("HöS/HS", YEARLY, {"year": 2022}, False),
        ("HS", YEARLY, {}, False),
    ],
)
def test_transmission_operators(level, prices, top, is_wrong):
    report = sheet({"level": level} | yearly(prices), **{"transmission_operator": True} | top)
    assert said(report) == "error de.transmission-degree-at-zero" * is_wrong


def test_an_operator_of_unknown_kind_is_not_held_to_the_transmission_rule():
    report = sheet({"level": "HöS/HS"} | yearly())
    assert said(report) == ""
    assert [entry.rule for entry in report.not_checked] == ["de.transmission-degree-at-zero"]


@pytest.mark.parametrize(
    ("section", "key", "inside", "outside", "rule"),
    [
        ("monthly", "capacity_price", "20.001", "20.01", "monthly-capacity-price"),
        ("monthly", "energy_price", "1.004", "1.02", "monthly-energy-price"),
        ("monthly", "daily_28", "0.7143", "0.7147", "daily-price"),
        ("monthly", "daily_31", "0.6452", "0.6667", "daily-price"),
        ("reserve", "up_to_200", "52.01", "52.03", "reserve-price"),
        ("reserve", "up_to_400", "62.41", "62.43", "reserve-price"),
        ("reserve", "up_to_600", "72.50", "72.49", "reserve-price"),
        ("below_2500", "daily_capacity_price", "0.05479452", "0.05464481", "daily-price"),
        ("from_2500", "daily_capacity_price", "0.32876712", "0.33333333", "daily-price"),
        ("no_load_metering", "daily_base_price", "0.21917808", "0.22222222", "daily-price"),
    ],
)
def test_custom_gives_a_note(section, key, inside, outside, rule):
    row = yearly() | UNMETERED | {"monthly": pair(20, 1), "reserve": {}}
    for value, expected in ((inside, ""), (outside, f"note de.{rule}")):
        report = sheet(row | {section: row[section] | {key: Decimal(value)}})
        assert (report.status, said(report)) == ("pass", expected)


def test_a_leap_year_has_366_days():
    row = yearly()
    row["below_2500"]["daily_capacity_price"] = Decimal("0.05464481")
    assert said(sheet(row, year=2028)) == ""


@pytest.mark.parametrize("prices", ["20 5 102 1", "20 5 120 -1", "120 1 20 5"])
def test_a_wrong_yearly_price_brings_no_notes(prices):
    row = yearly(prices) | {"monthly": pair(20, 1), "reserve": {"up_to_200": Decimal("51.9")}}
    assert len(sheet(row).findings) == 1


@pytest.mark.parametrize(
    ("part", "expected"),
    [
        # 67.227 or 67.23, and 7.5 × (7 ± 0.005), is 119.689 to 119.768.
        (modules(reduction="119.77"), ""),
        (modules(reduction="119.78"), "error de.module-1"),
        (modules(reduction="119.69"), ""),
        (modules(reduction="119.68"), "error de.module-1"),
        (modules(reduction="-119.73"), ""),
        (modules(energy="2.802"), ""),
        (modules(energy="2.81"), "error de.module-2"),
        (modules(energy="2.79"), "error de.module-2"),
        (module_3(low="2.80"), ""),
        (module_3(low="2.81"), "error de.module-3-low-rate"),
        (module_3(low="0.70"), ""),
        (module_3(low="0.69"), "error de.module-3-low-rate"),
        (module_3(low="0"), "error de.module-3-low-rate"),
        (module_3(high="14.01"), ""),
        (module_3(high="14.02"), "error de.module-3-high-rate"),
        (module_3(high="7"), ""),
        (module_3(high="6.98"), "warning de.module-3-order"),
        (module_3(high="2", low="10"), "error de.module-3-low-rate"),
        (module_3(standard="7.02"), "warning de.module-3-standard-rate"),
        (module_3(high_hours="2", quarters="2"), ""),
        (module_3(high_hours="1.75"), "error de.module-3-times"),
        (module_3(quarters="1"), "error de.module-3-times"),
        ({"module_1": {"reduction": Decimal("119.73"), "fixed_part": Decimal("67.23")}}, ""),
    ],
)
def test_modules(part, expected):
    assert said(sheet(UNMETERED | part)) == expected


def test_modules_find_the_energy_price_on_any_level():
    upper = {"level": "MS/NS"}
    for rows in (
        lambda part: (upper | part, UNMETERED),
        lambda part: (upper | UNMETERED, part),
        lambda part: (upper | UNMETERED | part,),
        lambda part: (upper | UNMETERED | part, UNMETERED | modules()),
    ):
        assert said(sheet(*rows(modules()))) == ""
        assert said(sheet(*rows(modules(reduction="110")))) == "error de.module-1"
        assert said(sheet(*rows(modules(energy="3")))) == "error de.module-2"


def test_modules_alone_are_held_against_each_other():
    report = sheet(modules() | module_3())
    assert (report.status, said(report)) == ("pass", "")
    assert {"de.module-1", "de.module-2"} <= {entry.rule for entry in report.not_checked}
    # 67.23 + 18.75 × 2.805 is 119.824.
    assert said(sheet(modules(reduction="119.82"))) == ""
    assert said(sheet(modules(reduction="119.83"))) == "error de.modules-agree"


@pytest.mark.parametrize(
    ("year", "part", "expected"),
    [
        (2022, {}, ""),
        (2027, modules() | module_3(), ""),
        (2025, module_3(), ""),
        (2024, module_3(low="5"), "warning de.module-year"),
        (2024, modules(), ""),
        (2023, {"module_2": {"energy_price": 5}}, "warning de.module-year"),
        (2029, {}, "warning core.edition"),
    ],
)
def test_years(year, part, expected):
    assert said(sheet(yearly() | UNMETERED | part, year=year)) == expected


@pytest.mark.parametrize(
    "part",
    [
        {"below_2500": {"capacity_price": 20}},
        {"from_2500": {"energy_price": 1}},
        {"monthly": {"capacity_price": 20}},
        {"no_load_metering": {"base_price": 80}},
        {"no_load_metering": {"energy_price": 0}},
        {"module_3": {"standard": 7, "high": 10}},
    ],
)
def test_half_a_price_system_fails(part):
    assert said(sheet(yearly() | part)) == "error core.schema"


@pytest.mark.parametrize(
    "row", [UNMETERED, {"from_2500": pair(120, 1)}, {"monthly": pair(20, 1)}, {}]
)
def test_prices_with_nothing_to_hold_them_against_neither_pass_nor_fail(row):
    report = sheet(row)
    assert (report.status, said(report)) == ("unchecked", "error core.not-checked")


def test_a_missing_range_is_listed():
    report = sheet(yearly(), {"level": "MS", "from_2500": pair(120, 1)})
    assert (report.status, said(report)) == ("pass", "")
    assert {entry.rule for entry in report.not_checked} == {"de.lines-meet", "de.degree-at-zero"}


def test_a_full_level_leaves_nothing_unchecked():
    assert sheet(yearly()).not_checked == ()


def bill(energy, amount, **more):
    return {"customer": "Example", "energy_kwh": energy, "amount": Decimal(amount)} | more


def test_the_bills_that_ewa_riss_prints():
    """From the extracted text of e.wa riss Netze GmbH's sheet for 2026."""
    report = sheet(
        {"level": "MS", "example_bills": [bill(24_000_000, "936160.00", hours=6000)]}
        | yearly("15.91 7.14 166.24 1.13"),
        {
            "no_load_metering": {"base_price": 90, "energy_price": Decimal("7.89")},
            "example_bills": [bill(3500, "366.15"), bill(50_000, "4035.00")],
        },
    )
    assert (report.status, said(report), report.not_checked) == ("pass", "", ())


@pytest.mark.parametrize(
    ("example", "is_wrong"),
    [
        # 80.005 + 3,500.5 × 7.005 / 100 is 325.215.
        (bill(3500, "325.21"), False),
        (bill(3500, "325.23"), True),
        (bill(3500, "335.01", metering=10), False),
        (bill(100_000, "7000", hours=1000), False),
        (bill(100_000, "13000", hours=1000), True),
    ],
)
def test_example_bills(example, is_wrong):
    report = sheet(yearly() | UNMETERED | {"example_bills": [example]})
    assert said(report) == "error de.example-bill" * is_wrong


def test_a_bill_without_its_prices_is_listed():
    report = sheet(yearly() | {"example_bills": [bill(3500, "325")]})
    assert (said(report), [entry.rule for entry in report.not_checked]) == ("", ["de.example-bill"])


@pytest.mark.parametrize(
    ("part", "billed"),
    [
        (yearly("22 5 120 1"), "200"),  # 2 EUR/kW × 100 kW
        (yearly("45 4 120 1"), "348"),  # (45 − 41.52) × 100 kW
        (yearly("20 3.9 120 -0.1"), "-250"),  # −0.1 ct × 250,000 kWh
        (modules(reduction="100"), "19.73"),
        (modules(energy="4.2"), "52.5"),  # 1.4 ct × 3,750 kWh
        (module_3(low="3.8"), "37.5"),
        ({"monthly": pair(21, 1)}, "300"),  # 1 EUR/kW × 100 kW × 3 months
        ({"example_bills": [bill(3500, "345")]}, "20"),
    ],
)
def test_a_finding_says_what_one_customer_pays(part, billed):
    (finding,) = sheet(yearly() | UNMETERED | part).findings
    assert finding.billed == Decimal(billed) and finding.payer
