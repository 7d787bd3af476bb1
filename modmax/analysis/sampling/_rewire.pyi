from ...base.arrays import Ints

def rewire(
    source: Ints, target: Ints, split: int, oriented: bool, trials: int, seed: int
) -> None: ...
