"""A network edition, with the thresholds of our own warnings."""

from tariffcheck.sdk import YEARS, Edition, Methodology


class Network(Methodology):
    def __init__(self, id: str, *, title: str, citation: str, edition: Edition) -> None:
        super().__init__(id, title=title, citation=citation, currency="RSD", edition=edition)
        setting = self.setting
        self.shortest_life = setting("shortest_life", "Shortest usual average life", 5, YEARS)
        self.usual_investment = setting(
            "usual_investment", "Most usual investment, of the net value of assets", "50%"
        )
        self.usual_work_in_progress = setting(
            "usual_work_in_progress", "Most usual work in progress, of the net value", "15%"
        )
        self.unproven_debt_cost = setting(
            "unproven_debt_cost", "Cost of debt that needs no list of loans", "10%"
        )
        self.usual_correction = setting(
            "usual_correction", "Most usual correction, of revenue without it", "20%"
        )
        self.least_reactive = setting(
            "least_reactive", "Least usual reactive energy, of active energy", "10%"
        )
