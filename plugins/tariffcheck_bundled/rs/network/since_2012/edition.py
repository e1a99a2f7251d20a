"""An edition of 2012, whose filing is an application or a list of prices."""

from tariffcheck.sdk import FLAG, Edition
from tariffcheck_bundled.rs.network.edition import Network

FIRST_YEAR = 2013
"""Both came into force late in 2012, and a regulatory period is a calendar year (III)."""


class Network2012(Network):
    def __init__(
        self, id: str, *, title: str, citation: str, text: str, worded_from: int, lacks: str
    ) -> None:
        """The text holds from the year `worded_from` to the day of an amendment it `lacks`."""
        edition = Edition(
            text=text,
            first_year=FIRST_YEAR,
            later_changes=f"The amendment of {lacks} is not implemented, as we lack its text.",
        )
        super().__init__(id, title=title, citation=citation, edition=edition)
        self.worded_from, self.lacks = worded_from, lacks
        self.prices_alone = self.input(
            "prices_alone", FLAG, "A price list without its workings", clause="VII", default=False
        )
        self.is_application = ~self.prices_alone
        self.volume_gap = self.setting("volume_gap", "Usual gap between two energy volumes", "5%")
        self.usual_low_rate = self.setting(
            "usual_low_rate", "Most usual share of energy at the low rate", "50%"
        )
