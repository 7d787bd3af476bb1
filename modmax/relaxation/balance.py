"""Adapting the step size, so that neither y nor the multipliers lag behind the other.

Long steps move y quickly but leave it infeasible, and short ones leave it far from what the
reduced costs favour. Networks with long paths want steps ten times shorter than those with hubs.
"""

from dataclasses import dataclass

from .pricing import Priced
from .settings import RelaxationSettings

_LAG = 30  # the ratio of the residuals, which is never seen at a step size that suits them


@dataclass(frozen=True)
class Balance:
    """A factor on the step size, and running means of the residuals that it balances."""

    factor: float = 1.0
    primal: float = 0.0
    dual: float = 0.0

    def lagging(self, settings: RelaxationSettings) -> bool:
        """Whether y is held back by steps that are far too short, as where some costs are tiny."""
        return self.dual > _LAG * self.primal and self.factor < settings.balance_range[1]

    def after(self, priced: Priced, settings: RelaxationSettings) -> "Balance":
        """The balance after a round that ended with this pricing."""
        primal = (self.primal + abs(priced.primal_residual)) / 2
        dual = (self.dual + abs(priced.dual_residual)) / 2
        if dual <= priced.margin:
            return Balance(self.factor, primal, 0.0)
        ratio = dual / (settings.residual_ratio * max(primal, priced.margin))
        ratio = min(max(ratio, 1 / 4), 4)
        least, most = settings.balance_range
        factor = self.factor * ratio**settings.balance_rate
        return Balance(float(min(max(factor, least), most)), primal, dual)
