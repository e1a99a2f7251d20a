"""A year of hourly flows between made-up countries, as CSV files and the map that reads them."""

from __future__ import annotations

from datetime import datetime, timedelta
from pathlib import Path
from random import Random

YEAR = 2025
MAP = """\
methodology = "eu-inter-tso-2010"

[[form]]
file = "fund.csv"
into = "fund"
[form.figures]
licensee = "Administrator"
year = "Year"
transit_basis = "Transit"
net_flow_basis = "Net flows"
total = "Fund (EUR)"

[[table]]
file = "countries.csv"
into = "fund.countries"
[table.columns]
name = "Country"
transit = "Transit (MWh)"
net_flow = "Net flow (MWh)"
losses.actual = "Losses (MWh)"
losses.without_transit = "Losses without transit (MWh)"
losses.price = "Value of losses (EUR/MWh)"
net_position = "Net position (EUR)"

[[table]]
file = "hours.csv"
into = "fund.countries.hours"
[table.columns]
name = "Country"
hour = "Hour (UTC)"
imports = "Imports (MWh)"
exports = "Exports (MWh)"
load = "Load (MWh)"
"""


def write_hourly_flows(folder: Path, countries: int = 35, hours: int = 8760) -> tuple[Path, Path]:
    """Write a correct settlement under `folder`. Returns the filing's folder, and the map.

    The countries stand in a ring, and each trades with the next two. Energy is in tenths of a MWh.
    """
    random, filing = Random(838), folder / "settlement"
    filing.mkdir(parents=True, exist_ok=True)
    names = [f"Country {n + 1}" for n in range(countries)]
    transit, net, load = ([0] * countries for _ in range(3))
    with (filing / "hours.csv").open("w", encoding="utf-8") as file:
        file.write("Hour (UTC),Country,Imports (MWh),Exports (MWh),Load (MWh)\n")
        for hour in range(hours):
            time = f"{datetime(YEAR, 1, 1) + timedelta(hours=hour):%Y-%m-%dT%H:%MZ}"
            imports, exports = [0] * countries, [0] * countries
            for n in range(countries):
                for other in ((n + 1) % countries, (n + 2) % countries):
                    source, sink = (n, other) if random.random() < 0.6 else (other, n)
                    flow = random.randrange(2000 + 500 * n)
                    exports[source] += flow
                    imports[sink] += flow
            for n, name in enumerate(names):
                used = random.randrange(20_000, 30_000) * (1 + n % 9)
                transit[n] += min(imports[n], exports[n])
                net[n] += abs(imports[n] - exports[n])
                load[n] += used
                file.write(f"{time},{name},{imports[n] / 10},{exports[n] / 10},{used / 10}\n")

    caused = [energy // 500 for energy in transit]  # 2%, in whole MWh.
    prices = [50 + n for n in range(countries)]
    fund = 10**8 + sum(energy * price for energy, price in zip(caused, prices, strict=True))
    weights = [t * t / (used + t) for t, used in zip(transit, load, strict=True)]
    lines = [
        "Country,Transit (MWh),Net flow (MWh),Losses (MWh),Losses without transit (MWh),"
        "Value of losses (EUR/MWh),Net position (EUR)"
    ]
    for n, name in enumerate(names):
        share = 0.75 * transit[n] / sum(transit) + 0.25 * weights[n] / sum(weights)
        position = caused[n] * prices[n] + 10**8 * share - fund * net[n] / sum(net)
        own = load[n] // 600
        lines.append(
            f"{name},{transit[n] / 10},{net[n] / 10},{own + caused[n]},{own},{prices[n]},"
            f"{position:.2f}"
        )
    (filing / "countries.csv").write_text("\n".join(lines) + "\n", "utf-8")
    (filing / "fund.csv").write_text(
        f"Administrator,Example Fund\nYear,{YEAR}\nTransit,hourly\nNet flows,hourly\n"
        f"Fund (EUR),{fund}\n",
        "utf-8",
    )
    (folder / "hourly-flows.map.toml").write_text(MAP, "utf-8")
    return filing, folder / "hourly-flows.map.toml"
