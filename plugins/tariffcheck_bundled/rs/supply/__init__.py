"""Wholesale and retail supply of tariff customers: Official Gazette 18/07."""

from tariffcheck.sdk import Methodology, hookimpl


@hookimpl
def tariffcheck_methodologies() -> list[Methodology]:
    # Imported here, so that a link to the wholesale price does not load the later chapters.
    from tariffcheck_bundled.rs.supply import (
        customers,
        edition,
        recovery,
        retail,
        tariff_elements,
        wholesale,
    )

    return [
        edition.methodology.consists_of(customers, wholesale, retail, tariff_elements, recovery)
    ]
