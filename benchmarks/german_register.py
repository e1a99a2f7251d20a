"""A correct German filing of base-year costs, with an asset register of any length."""

from __future__ import annotations

import json
from pathlib import Path
from random import Random
from typing import Any

import tariffcheck

EXAMPLE = Path(__file__).resolve().parents[1] / "filings" / "compliant" / "de-revenue-cap-2024.json"
GROUPS = (
    ("mv-cables", 40, 45, "cables"),
    ("lv-cables", 40, 45, "cables"),
    ("service-cables", 35, 45, "cables"),
    ("mv-overhead-lines", 30, 40, "overhead-lines"),
    ("local-stations", 30, 40, "stations"),
    ("station-buildings", 30, 50, "buildings"),
    ("local-transformers", 30, 35, "other"),
    ("meters", 20, 25, "other"),
)
FIRST_YEAR, FIRST_NEW_YEAR, BASE_YEAR = 1970, 2006, 2021


def german_register(path: Path, rows: int) -> list[Path]:
    """Write the filing, with every result stated. Its assets are old, new and written off."""
    random = Random(rows)
    filing: Any = json.loads(EXAMPLE.read_text("utf-8"))
    for stage in ("markup", "cap", "account", "pricing", "levels"):
        del filing[stage]
    costs = filing["costs"]
    costs["life_changes"] = costs["index_series"] = []
    costs["index_factors"] = [
        {"series": series, "year": year, "factor": round(1.02 ** (BASE_YEAR - year), 4)}
        for series in sorted({group[3] for group in GROUPS})
        for year in range(FIRST_YEAR, FIRST_NEW_YEAR)
    ]
    costs["assets"] = [
        {
            "name": f"Asset {number}",
            "group": group,
            "year": random.randint(FIRST_YEAR, BASE_YEAR),
            "cost": random.randint(50_000, 9_000_000) / 100,
            "life_years": random.randint(shortest, longest),
        }
        for number, (group, shortest, longest, _) in enumerate(random.choices(GROUPS, k=rows))
    ]
    path.write_text(json.dumps(filing), "utf-8")
    path.write_text(json.dumps(tariffcheck.compute(path), default=float), "utf-8")
    return [path]
