import numpy as np
from .relaxation import *
from .relaxation import P
from ._eigen import positive_factor
for k,v in dict(seta=.3,its=4,ssw=2,tau=.9,rho=1.5,salpha=.7,pol=3,sb=1.0,pre=6,sad=0,sbal=1,peta=1).items(): setattr(P,k,v)

class Semidefinite(Relaxation):
    def lift(self):
        n=self.instance.size
        u,w=np.triu_indices(n,1)
        self.incumbent=np.arange(n) if P.pre else self.incumbent
        self.tableau.slots(u.astype(np.int32),w.astype(np.int32)); self._add_columns()
        sc=self.instance.objective.scale
        sc = sc**P.salpha * (sc.sum()/(sc**P.salpha).sum())
        self.a=np.sqrt(np.sqrt(2)*sc); self.sig=self.a[self.one]*self.a[self.other]; self.unit=1/self.sig**2
        self.flat=self.one.astype(np.intp)*n+self.other
        self.W=np.zeros((n,n),np.float32); self.eta=P.seta
        self.base=self.reduced.copy()
    def round(self, stars=True):
        n=self.instance.size
        y=self.together
        self.together=np.clip(y,0,1); self.separate(stars)
        pairs = np.empty((len(self.cost), 2))
        pairs[:, 1] = step = self.eta * self.unit
        set_strides(self.tableau, pairs, 0, P.sb)
        W=self.W; z=W.take(self.flat)*self.sig
        red=self.base+z; y0=y; z0=z
        for i in range(P.its):
            pairs[:,0]=y+step*red
            yt=y.copy(); ascend(self.tableau,pairs,yt,1,P.ssw)
            red=(pairs[:,0]-yt)/step
            M=W.copy(); M.ravel()[self.flat]-=(P.tau/self.eta)*self.sig*(2*yt-y); M.ravel()[::n+1]-=P.tau/self.eta*self.a**2
            F=positive_factor(M); Wt=F.T@F
            W=W+np.float32(P.rho)*(Wt-W); y=y+P.rho*(yt-y)
            zo,z=z,W.take(self.flat)*self.sig; red+=z-zo
        self.W=W; self.together=y; self.rank=len(F)
        self.tableau.drop_idle()
        self.base=self.cost.copy(); total,_=price(self.tableau,self.base,2.0**52)
        zt=Wt.take(self.flat)*self.sig; red=self.base+zt
        if P.pol:
            keep=self.tableau.export()[3]; yy=yt.copy(); pairs[:,1]*=P.peta; set_strides(self.tableau, pairs, 0, 1); pairs[:,0]=yy+pairs[:,1]*red
            ascend(self.tableau,pairs,yy,P.pol,2)
            red=self.cost+zt; total,_=price(self.tableau,red,2.0**52); self.tableau.assign(keep)
        self.dual_inf=np.maximum(red,0).sum()-red@yt
        dy=np.sqrt(((y-y0)**2/self.unit).sum()); dr=np.sqrt(((z-z0)**2*self.unit).sum()); self.ratio=dy/dr
        if P.sad: self.eta=float(self.eta*np.clip(P.sbal*self.ratio/self.eta,.2,5)**P.sad)
        return total+np.maximum(red,0).sum()+np.diag(Wt)@self.a**2/2
