"""The six tariffs (VIII), which are the same for every user."""

from tariffcheck.sdk import parameter
from tariffcheck_bundled.rs.network.since_2012.procedure import declare_procedure
from tariffcheck_bundled.rs.network.since_2012.tariffs import (
    EXCESS_POWER,
    Schedule,
    declare_volumes,
    doubt_metered,
)
from tariffcheck_bundled.rs.transmission_2012 import revenue
from tariffcheck_bundled.rs.transmission_2012.edition import methodology

POWER_SHARE = parameter("Share of power", "25%", clause="VIII.1")
ENERGY_SHARE = parameter("Share of active energy", "65%", clause="VIII.2")
REACTIVE_SHARE = parameter("Share of reactive energy", "10%", clause="VIII.3")
HIGH_RATE = parameter("Ratio of the high rate to the low", 2, clause="VIII.2")

schedule = Schedule(methodology, revenue.blocks.section, revenue.allowed_revenue, step="0.0001")
volumes = declare_volumes(schedule.volumes)
doubt_metered(methodology, volumes)
tariffs = schedule.metered(schedule.tariffs, volumes, high_rate=HIGH_RATE)

schedule.recovers(
    tariffs.approved_power,
    POWER_SHARE,
    volumes.approved_power + EXCESS_POWER * volumes.excess_power,
    rule="power-tariff",
    clause="VIII.1",
    wrong_volumes={"spread over approved power alone": volumes.approved_power},
)
schedule.recovers(
    tariffs.low_rate,
    ENERGY_SHARE,
    volumes.low_rate + HIGH_RATE * volumes.high_rate,
    rule="energy-tariff",
    clause="VIII.2",
    wrong_volumes={"spread over unweighted energy": volumes.low_rate + volumes.high_rate},
)
schedule.recovers_reactive(
    tariffs.reactive, REACTIVE_SHARE, volumes.reactive, volumes.excess_reactive, clause="VIII.3"
)

# Some pumping pays tariffs (V, item 7) and some does not (item 8).
paying = revenue.to_distribution + revenue.to_customers
schedule.close(least=paying, most=paying + revenue.for_pumping)
declare_procedure(methodology, schedule.volumes, transition="XII")
