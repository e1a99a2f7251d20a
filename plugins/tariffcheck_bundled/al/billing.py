"""What the base year's prices bill on its forecasts, beside the revenue requirement (10.1)."""

from tariffcheck.sdk import choose, given
from tariffcheck_bundled.al import allocation, services, tariffs
from tariffcheck_bundled.al.edition import LARGE_MOVE, TRANSITION_MARGIN, methodology
from tariffcheck_bundled.al.period import rises_uniformly
from tariffcheck_bundled.al.revenue import allowed_revenue

for_capacity = choose(tariffs.two_part, tariffs.capacity_rate * tariffs.kw_months, 0)
for_energy = choose(
    given(tariffs.time_of_day),
    tariffs.peak_rate * tariffs.peak_energy + tariffs.off_peak_rate * tariffs.off_peak_energy,
    tariffs.energy_rate * allocation.energy,
)
metering_rate = choose(rises_uniformly, services.metering_transitional, services.metering_price)
reconnection_rate = choose(
    rises_uniformly, services.reconnection_transitional, services.reconnection_price
)
# A filing has no forecast of reactive energy, so that service counts at its requirement.
billed = (
    allocation.groups.sum(for_capacity + for_energy)
    + services.metering.sum(metering_rate * services.customers)
    + reconnection_rate * services.reconnections
    + allocation.reactive_cost
)
far_over = billed > allowed_revenue * (1 + LARGE_MOVE)
# A rule applies only beyond doubt, so the two ranges overlap by more than rounding can blur.
near = billed < allowed_revenue * (1 + LARGE_MOVE + TRANSITION_MARGIN)

# Prices that follow from costs bill the requirement, or break a rule of sections 8 and 9.
methodology.set_billed(
    billed,
    clause="10.1, 14.5",
    at_most=allowed_revenue,
    message=(
        "The raised rates of 14.5 bill more than the revenue requirement, "
        "so their average is above the ceiling of 10.1."
    ),
    when=rises_uniformly & (billed > allowed_revenue * (1 + TRANSITION_MARGIN)) & near,
    severity="warning",
)
methodology.require(
    "billed-revenue",
    billed <= allowed_revenue,
    "The raised rates bill far more than the revenue requirement. Growth in sales cannot explain "
    "that, so the previous rates and the previous requirement do not belong together.",
    clause="10.1, 14.5",
    at=allowed_revenue,
    when=rises_uniformly & far_over,
    billed=True,
)
