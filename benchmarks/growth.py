"""Filings whose tables can be made as long as one likes, right or wrong in every row."""

from __future__ import annotations

import json
from collections.abc import Callable
from decimal import Decimal
from pathlib import Path
from typing import Any

import tariffcheck

COMPLIANT = Path(__file__).resolve().parents[1] / "filings" / "compliant"
Json = dict[str, Any]


def _example(name: str) -> Json:
    filing: Json = json.loads((COMPLIANT / f"{name}.json").read_text("utf-8"), parse_float=Decimal)
    return filing


def loans(rows: int, wrong: bool) -> Json:
    """Each wrong rate is weighed against Albania's threshold."""
    filing = _example("al-distribution-2008")
    first = filing["loans"][0]
    filing["loans"] = [first | {"name": f"Loan {n}", "amount": 10**9 + n} for n in range(rows)]
    filing = tariffcheck.compute(filing)
    for loan in filing["loans"] if wrong else ():
        loan["allowed_rate"] += Decimal("0.01")
    return filing


def years(rows: int, wrong: bool) -> Json:
    """Each year's figures sum those of all years before it."""
    filing = _example("al-distribution-2008")
    first = filing["investment_programme"][0]
    filing["investment_programme"] = [first | {"year": first["year"] + n} for n in range(rows)]
    filing = tariffcheck.compute(filing)
    for year in filing["investment_programme"] if wrong else ():
        for key in ("amount", "mid_year_investment", "mid_year_depreciation"):
            year[key] = round(year[key] * Decimal("1.08"))
    return filing


def prices(rows: int, wrong: bool) -> Json:
    """Each price is looked for among all others, and here it is always found again."""
    filing = _example("si-network-2003")
    filing["tariffs"][0]["energy"] = filing["tariffs"][0]["energy"][:1] * rows
    return filing if wrong else tariffcheck.compute(filing)


def hours(rows: int, wrong: bool) -> Json:
    """For the plugin in `hourly`: a lookup, a sum and a running total for each hour."""
    flows, total = [], 0
    for hour in range(rows):
        mwh, price = 100 + hour % 97, 40 + hour % 23
        total += mwh * price + 5000 * wrong
        flows.append(
            {"hour": hour, "mwh": mwh, "cost": mwh * price + 5000 * wrong, "so_far": total}
        )
    return {
        "format_version": 1,
        "methodology": "zz-hourly-2026",
        "licensee": "Example",
        "year": 2026,
        "currency": "EUR",
        "flows": flows,
        "total": total,
        "prices": [{"hour": h, "price": 40 + h % 23, "sold": 100 + h % 97} for h in range(rows)][
            ::-1
        ],
    }


CASES: dict[str, tuple[Callable[[int, bool], Json], int]] = {
    "Albanian loans": (loans, 3000),
    "Albanian years": (years, 180),
    "Slovenian prices": (prices, 2000),
    "joined hours": (hours, 8760),
}


def write(path: Path, filing: Json) -> Path:
    path.write_text(json.dumps(filing, default=float, indent=1))
    return path
