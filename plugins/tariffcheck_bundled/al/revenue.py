"""The revenue requirement of the base year (5.5)."""

from tariffcheck.sdk import MONEY
from tariffcheck_bundled.al import asset_base, costs
from tariffcheck_bundled.al.capital import wacc
from tariffcheck_bundled.al.edition import methodology

return_on_assets = methodology.result(
    "return_on_assets",
    MONEY,
    "Return on assets",
    clause="5.5",
    formula=asset_base.total * wacc,
    message="The return is the WACC on the regulatory asset base.",
    slips={
        "a return on contributed assets too": (asset_base.total + asset_base.contributed) * wacc,
        "a return on fixed assets before any deduction": asset_base.fixed_assets * wacc,
    },
)
allowed_revenue = methodology.result(
    "allowed_revenue",
    MONEY,
    "Revenue requirement",
    symbol="RR",
    clause="5.5",
    formula=costs.allowed_costs + return_on_assets,
    headline=True,
    message="The revenue requirement is allowed costs plus the return on assets.",
    slips={"OPEX plus the return, without depreciation": costs.opex + return_on_assets},
)
methodology.set_revenue(
    allowed_revenue,
    build_up={
        "Operating costs": costs.running_costs,
        "Technical losses": costs.technical_losses,
        "Non-technical losses": costs.non_technical_losses,
        "Depreciation": costs.depreciation,
        "Return on assets": return_on_assets,
    },
)
