"""The linear relaxation, solved by proximal steps with coordinate ascent on the multipliers."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.random import Generator

from ..model.arrays import Floats, Ints, Singles
from ..model.instance import Instance
from ._ascent import ascend, price, set_strides
from ._separate import Support
from ._stars import StarSearch
from ._tableau import Tableau

class P:
    eta=.5; boost=1.0; steps=8; sweeps=1; tries=6; leaves=8; centres=3; least=.02; sleast=0.01; edge=0.1; alpha=1.0; allleg=False; limit=1e9; sup=1e-6; slimit=1e9; new=1; seeds=20; kicks=2; K=16; beta=1; lp=.7; rate=2.5; wide=9; avg=0; mom=1; grow=0; adapt=0; bal=1; most=64

class Relaxation:
    def __init__(self, instance, incumbent, rng, fixed=(), start=None):
        self.instance, self.incumbent, self.rng = instance, incumbent, rng
        self.work = 0.0; self.rate=0
        objective = instance.objective
        self.eta = P.eta
        self.tableau = tableau = Tableau(instance.size, instance.fewest, instance.most)
        one, other, self._weight = objective.edges
        tableau.slots(one, other)
        self.one = self.other = np.empty(0, np.int32)
        self.cost = self.together = self.reduced = self.unit = np.empty(0)
        self.leg = np.empty(0, np.uint8)
        self._add_columns()

    def _add_columns(self):
        first = len(self.cost)
        if first == self.tableau.pairs: return
        objective = self.instance.objective
        one, other = self.tableau.pair_ends(first)
        weight = np.zeros(len(one))
        weight[: len(self._weight[first:])] = self._weight[first:]
        cost = weight - objective.null(one, other)
        sc = objective.scale
        sc = sc**P.alpha * (sc.sum()/(sc**P.alpha).sum())
        unit = 1 / (2 * sc[one] * sc[other] + P.edge * np.abs(weight))
        self.one, self.other = np.concatenate([self.one, one]), np.concatenate([self.other, other])
        self.cost, self.reduced = np.concatenate([self.cost, cost]), np.concatenate([self.reduced, cost])
        self.unit = np.concatenate([self.unit, unit])
        self.leg = np.concatenate([self.leg, (weight > 0)|P.allleg])
        self.together = np.concatenate([self.together, self.incumbent[one] == self.incumbent[other]])

    def separate(self, stars):
        s = Support(self.tableau, self.together, self.leg, P.sup, int(self.rng.bit_generator.random_raw()))
        f=self.tableau.rows
        self.nt = s.triangles(P.least, int(P.limit))
        self.ns = s.stars(P.tries, P.leaves, P.centres, P.sleast, int(P.slimit)) if stars and not P.new else 0
        self.worst = s.worst
        if P.new and stars and f:
            n=self.instance.size
            lam=self.tableau.export()[3][:f]**P.lp; c=np.cumsum(lam); k=int(P.seeds*n)
            seeds=np.minimum(np.searchsorted(c,(np.arange(k)+self.rng.random())*(c[-1]/k)),f-1).astype(np.int32)
            sc=self.instance.objective.scale; burden=(sc.mean()/sc)**P.beta
            ss=StarSearch(self.tableau,self.together,burden,self.rate*P.rate,P.wide,int(self.rng.bit_generator.random_raw()))
            rows,merit=ss.search(seeds,P.kicks,P.sleast)
            o=np.argsort(-merit); self.ns,used=ss.adopt(rows[o],int(P.K*n))
            self.rate=merit[o[used//2]] if used else 0
        self._add_columns()

    def round(self, stars=True):
        self.separate(stars)
        pairs = np.empty((len(self.cost), 2))
        pairs[:, 1] = step = self.eta * self.unit
        pairs[:, 0] = self.together + step * self.reduced
        set_strides(self.tableau, pairs, 0, P.boost)
        steps = P.steps
        if P.grow: steps = int(min(P.most, max(steps, P.grow*self.tableau.rows/(self.nt+self.ns*5+1))))
        y0=self.together.copy(); r0=self.reduced
        ascend(self.tableau, pairs, self.together, steps, P.sweeps, int(P.avg*steps), P.mom)
        self.tableau.drop_idle()
        self.reduced = self.cost.copy()
        total, _ = price(self.tableau, self.reduced, 2.0**52)
        y=self.together; red=self.reduced
        self.dual_inf = np.maximum(red,0).sum() - red@y
        dy = np.sqrt(((y-y0)**2/self.unit).sum()); dr = np.sqrt(((red-r0)**2*self.unit).sum())
        self.ratio = dy/(dr+1e-300)
        if P.adapt and dy>0 and dr>0: self.eta = float(np.clip(self.eta*np.clip(P.bal*self.ratio/self.eta,.1,10)**P.adapt,.01,1000))
        return total + np.maximum(self.reduced, 0).sum()
