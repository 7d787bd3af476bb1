from ..base.arrays import Singles

def positive_part(diagonal: Singles, below: Singles) -> tuple[Singles, Singles, Singles]:
    """For a symmetric matrix, F such that FᵀF is its positive part, and then that part.

    A matrix is given by its diagonal and the rows below that, one after another.
    """
