"""The costs between groups while they are joined, one pair at a time."""

import math
from collections import defaultdict
from fractions import Fraction

from .exact import ExactObjective
from .forms import Form
from .whole import Indices


class Merging:
    """Groups that grow. Each goes by one of its nodes."""

    def __init__(self, objective: ExactObjective, group: Indices) -> None:
        self._above: list[int] = group.tolist()
        self._forms: dict[int, list[_MergingForm]] = defaultdict(list)  # in which a group is
        for form in (_MergingForm(form.between(group)) for form in objective.forms):
            for name in form.link:
                self._forms[name].append(form)

    def group_of(self, node: int) -> int:
        """The node that stands for this node's group."""
        while (above := self._above[node]) != node:
            self._above[node], node = self._above[above], above
        return node

    def cost(self, u: int, v: int) -> Fraction:
        """What the score gains if two groups are joined."""
        return sum((Fraction(form.cost(u, v), form.scale) for form in self._forms[u]), Fraction(0))

    def dominates(self, u: int, v: int, p: int, q: int) -> bool:
        """Whether (p + q)·c_uv ≥ Σ |q·c_uw − p·c_vw|, over all other w."""
        forms = {*self._forms[u], *(self._forms[v] if p else ())}
        scale = math.lcm(*(form.scale for form in forms))

        def sum_at_most(groups: set[int]) -> int:
            """Exact in these groups, which include all with a link that counts."""
            near = list(groups - {u, v})
            exact, rest = [0] * len(near), 0
            for form in forms:
                factor = scale // form.scale
                exact, beyond = form.differences(exact, near, u, v, p * factor, q * factor)
                rest += beyond
            return sum(map(abs, exact)) + rest

        room = (p + q) * sum(form.cost(u, v) * (scale // form.scale) for form in forms)
        linked = {
            w for form in forms for x in ((u, v) if p else (u,)) for w in form.link.get(x, ())
        }
        return (
            sum_at_most(linked) <= room or sum_at_most({w for f in forms for w in f.link}) <= room
        )

    def join(self, u: int, v: int) -> int:
        """Make one group of two, and give its name. The one with more links stands for both."""
        u, v = sorted((u, v), key=lambda x: sum(len(form.link[x]) for form in self._forms[x]))
        for form in self._forms.pop(u):
            if v not in form.link:
                self._forms[v].append(form)
            form.move(u, v)
        self._above[u] = v
        return v


class _MergingForm:
    """In one form, c_uw·scale = link[u][w] − Σ left[u]·right[w]."""

    def __init__(self, form: Form) -> None:
        self.scale, names = form.scale, form.members.tolist()
        self.link: dict[int, dict[int, int]] = {name: {} for name in names}
        for u, w, weight in zip(
            *(x.tolist() for x in (form.one, form.other, form.weight)), strict=True
        ):
            self.link.setdefault(u, {})[w] = self.link.setdefault(w, {})[u] = weight
        self._terms = [
            (dict(zip(names, left, strict=True)), dict(zip(names, right, strict=True)), right.sum())
            for left, right in form.products()
        ]

    def cost(self, u: int, v: int) -> int:
        null = sum(left.get(u, 0) * right.get(v, 0) for left, right, _ in self._terms)
        return self.link.get(u, {}).get(v, 0) - null

    def differences(
        self, sums: list[int], near: list[int], u: int, v: int, p: int, q: int
    ) -> tuple[list[int], int]:
        """Add q·c_uw − p·c_vw for each near w, and bound the magnitudes of all the others."""
        of_u, of_v, beyond = self.link.get(u, {}), self.link.get(v, {}), 0
        sums = [
            s + q * of_u.get(w, 0) - p * of_v.get(w, 0) for s, w in zip(sums, near, strict=True)
        ]
        for left, right, total in self._terms:
            factor, shares = (
                q * left.get(u, 0) - p * left.get(v, 0),
                [right.get(w, 0) for w in near],
            )
            sums = [s - factor * share for s, share in zip(sums, shares, strict=True)]
            beyond += abs(factor * (total - sum(shares) - right.get(u, 0) - right.get(v, 0)))
        return sums, beyond

    def move(self, u: int, v: int) -> None:
        of_v = self.link.setdefault(v, {})
        for w, weight in self.link.pop(u).items():
            del self.link[w][u]
            if w != v:
                of_v[w] = self.link[w][v] = of_v.get(w, 0) + weight
        for left, right, _ in self._terms:
            left[v], right[v] = left.get(v, 0) + left.pop(u), right.get(v, 0) + right.pop(u)
