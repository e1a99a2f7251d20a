"""Tariffs (VII, VIII): a base tariff recovers a share of revenue; others are its multiples."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from tariffcheck.sdk import FLAG, Expr, Figure, Section, choose, given, parameter, price
from tariffcheck_bundled.rs.network.plausibility import doubt_low_power, doubt_low_reactive
from tariffcheck_bundled.rs.network.since_2012.edition import Network2012
from tariffcheck_bundled.rs.units import KVARH, KW, KWH

EXCESS_POWER = parameter("Ratio of excess to approved power", 4, clause="VIII.1")
EXCESS_REACTIVE = parameter("Ratio of excess to ordinary reactive energy", 2, clause="VIII.3")

_POWER = "RSD/kW", "power-ratio", "VIII.1"
_ENERGY = "RSD/kWh", "energy-ratio", "VIII.2"
_REACTIVE = "RSD/kvarh", "reactive-ratio", "VIII.3"
_TARIFFS = {
    "approved_power": ("Tariff for approved power", *_POWER),
    "excess_power": ("Tariff for excess power", *_POWER),
    "low_rate": ("Low rate for energy", *_ENERGY),
    "high_rate": ("High rate for energy", *_ENERGY),
    "single_rate": ("Single rate for energy", *_ENERGY),
    "managed_low_rate": ("Low rate for managed load", *_ENERGY),
    "managed_high_rate": ("High rate for managed load", *_ENERGY),
    "public_lighting": ("Tariff for public lighting", *_ENERGY),
    "reactive": ("Tariff for reactive energy", *_REACTIVE),
    "excess_reactive": ("Tariff for excess reactive energy", *_REACTIVE),
}
"""By key: the label, the unit, and the rule and clause of its ratio."""


class Metered(NamedTuple):
    """The six volumes, or the six tariffs, of users whose power and reactive energy are metered."""

    approved_power: Figure
    excess_power: Figure
    low_rate: Figure
    high_rate: Figure
    reactive: Figure
    excess_reactive: Figure


def declare_volumes(section: Section) -> Metered:
    return Metered(
        section.input("approved_power_kw", KW, "Approved power, summed over the months"),
        section.input("excess_power_kw", KW, "Excess power, summed over the months"),
        section.input("low_rate_kwh", KWH, "Energy at the low rate"),
        section.input("high_rate_kwh", KWH, "Energy at the high rate"),
        section.input("reactive_kvarh", KVARH, "Reactive energy at the ordinary tariff"),
        section.input("excess_reactive_kvarh", KVARH, "Excess reactive energy"),
    )


class Means(NamedTuple):
    """What a filing's tariffs are `when` they are others' means, by section key and key."""

    when: Expr
    of: Mapping[tuple[str, str], Expr]


def quote_tariff(section: Section, key: str) -> Figure:
    """Another operator's tariff, as an input."""
    label, unit, *_ = _TARIFFS[key]
    return section.input(key, price(unit, step="0.0001"), label)


def quote_tariffs(section: Section) -> Metered:
    return Metered(*(quote_tariff(section, key) for key in Metered.__annotations__))


def doubt_metered(network: Network2012, volumes: Metered) -> None:
    energy = volumes.low_rate + volumes.high_rate
    power = volumes.approved_power + volumes.excess_power
    doubt_low_power(power, energy, at=volumes.approved_power)
    reactive = volumes.reactive + volumes.excess_reactive
    doubt_low_reactive(network, reactive, energy, at=volumes.reactive)
    doubt_low_rate(network, volumes.low_rate, energy, at=volumes.low_rate)


def doubt_low_rate(network: Network2012, low_rate: Expr, energy: Expr, *, at: Figure) -> None:
    network.require(
        "low-rate-volume",
        low_rate <= network.usual_low_rate * energy,
        "Unusually much energy is planned for the low rate's eight hours, which lifts tariffs.",
        clause="VII.2",
        at=at,
        own=True,
    )


class Schedule:
    """The sections `volumes` and `tariffs`, and what the tariffs bill."""

    def __init__(
        self,
        network: Network2012,
        revenue: Section,
        allowed_revenue: Figure,
        *,
        step: str,
        means: Means | None = None,
    ) -> None:
        """`step` is the coarsest rounding of a tariff."""
        self._network, self._allowed, self._step = network, allowed_revenue, step
        # A price list that states a revenue is held to it.
        self.volumes = network.section(
            "volumes",
            "Planned volumes",
            clause="VI",
            required=network.is_application | given(revenue),
        )
        self.tariffs = network.section("tariffs", "Tariffs", clause="VIII")
        self.by_place: dict[tuple[str, str], Figure] = {}
        self._bills: list[tuple[Figure, Figure]] = []
        self._implied_revenues: list[tuple[Figure, Expr, Expr]] = []
        self._means = means
        unproven = network.prices_alone & ~given(revenue)
        self._unproven = unproven if means is None else unproven & ~means.when
        self._counts_excess = self.volumes.input(
            "excess_in_reactive_element",
            FLAG,
            "The tariff element for reactive energy includes the excess",
            clause="VI.3",
            default=False,
        )

    def base(self, section: Section, key: str, volume: Figure) -> Figure:
        """An input in a price list. `recovers` gives it its formula."""
        label, unit, *_ = _TARIFFS[key]
        tariff = section.input(
            key, price(unit, step=self._step), label, measured=True, billed_on=volume
        )
        self.by_place[section.key, key] = tariff
        if self._means is not None:
            self._network.limit(
                "closed-system-mean",
                tariff,
                "A closed system's tariff is the mean of all distribution operators' tariffs.",
                clause="XII",
                equals=self._means.of[section.key, key],
                when=self._means.when,
            )
        self._bills.append((tariff, volume))
        return tariff

    def recovers(
        self,
        base: Figure,
        share: Expr,
        weighted_volume: Expr,
        *,
        rule: str,
        clause: str,
        wrong_volumes: Mapping[str, Expr] | None = None,
    ) -> None:
        part = share * self._allowed
        base.derive(
            part / weighted_volume,
            rule=rule,
            clause=clause,
            message="A base tariff is its share of revenue over the volumes, weighted by ratio.",
            slips={slip: part / volume for slip, volume in (wrong_volumes or {}).items()},
        )
        self._implied_revenues.append((base, share, weighted_volume))

    def recovers_reactive(
        self, base: Figure, share: Expr, ordinary: Expr, excess: Expr, *, clause: str
    ) -> None:
        """By the letter of VI.3 the element is all reactive energy, and VIII.3 adds the excess."""
        as_billed = ordinary + EXCESS_REACTIVE * excess
        self.recovers(
            base,
            share,
            as_billed + choose(self._counts_excess, excess, 0),
            rule="reactive-tariff",
            clause=clause,
            wrong_volumes={
                "spread without the excess reactive energy": ordinary,
                "right if volumes.excess_in_reactive_element is set": as_billed + excess,
            },
        )

    def multiple(
        self, section: Section, key: str, volume: Figure, ratio: Expr, of: Figure
    ) -> Figure:
        label, _, rule, clause = _TARIFFS[key]
        formula, message = (
            ratio * of,
            "The text fixes the ratios between the tariffs of an element.",
        )
        if self._means is not None:
            # The means of rounded tariffs need not keep the ratios to their own last digit.
            formula = choose(self._means.when, self._means.of[section.key, key], formula)
            message += " A closed system takes the mean of all operators' tariffs (XII)."
        self.by_place[section.key, key] = tariff = section.result(
            key,
            of.unit,
            label,
            formula=formula,
            billed_on=volume,
            headline=True,
            rule=rule,
            clause=clause,
            message=message,
        )
        self._bills.append((tariff, volume))
        return tariff

    def metered(self, section: Section, volumes: Metered, *, high_rate: Expr) -> Metered:
        """The three base tariffs, each followed by its multiple."""
        base, multiple = self.base, self.multiple
        return Metered(
            power := base(section, "approved_power", volumes.approved_power),
            multiple(section, "excess_power", volumes.excess_power, EXCESS_POWER, power),
            low := base(section, "low_rate", volumes.low_rate),
            multiple(section, "high_rate", volumes.high_rate, high_rate, low),
            reactive := base(section, "reactive", volumes.reactive),
            multiple(
                section, "excess_reactive", volumes.excess_reactive, EXCESS_REACTIVE, reactive
            ),
        )

    def close(self, *, least: Expr, most: Expr) -> None:
        """The energy that pays tariffs lies between these two, by the section on losses."""
        network, gap = self._network, self._network.volume_gap
        # Each tariff is held to its part of allowed revenue, so their sum needs no rule.
        network.set_billed(billed(self._bills), clause="VIII", at_most=None)
        self._hold_base_tariffs()

        for_energy = [(tariff, volume) for tariff, volume in self._bills if volume.unit is KWH]
        first, *others = (volume for _, volume in for_energy)
        planned: Expr = sum(others, first)
        network.require(
            "energy-volume",
            billed(for_energy) * (least / planned) <= billed(for_energy),
            "Tariffs are spread over much less energy than bears losses, and bill more on that.",
            clause="VI.2",
            at=self.volumes,
            when=planned < least * (1 - gap),
            billed=True,
            own=True,
        )
        network.require(
            "energy-volume",
            planned <= most * (1 + gap),
            "Tariffs are spread over much more energy than bears losses.",
            clause="VI.2",
            at=self.volumes,
            own=True,
        )

    def _hold_base_tariffs(self) -> None:
        network = self._network
        network.review(
            "prices-alone",
            "This is a price list: do its base tariffs follow from an allowed revenue?",
            clause="VIII",
            when=self._unproven,
        )
        (first, first_share, first_volume), *others = self._implied_revenues
        revenue = first * first_volume / first_share
        unstated = ~given(first)
        for tariff, share, volume in others:
            unstated = unstated | ~given(tariff)
            network.require(
                "tariff-shares",
                tariff.equals(share * revenue / volume),
                "On these volumes, this tariff and that for power are not shares of one revenue.",
                clause="VIII",
                at=tariff,
                when=self._unproven & given(self.volumes),
                billed_on=volume,
            )
        network.review(
            "unstated-tariff",
            "A base tariff is left out, and taken as computed. Is that the price that is charged?",
            clause="VII",
            at=self.tariffs,
            when=unstated,
        )


def billed(bills: Iterable[tuple[Figure, Figure]]) -> Expr:
    """The sum of each tariff times its volume."""
    first, *others = (tariff * volume for tariff, volume in bills)
    return sum(others, first)
