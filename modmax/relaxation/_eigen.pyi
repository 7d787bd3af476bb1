from ..model.arrays import Singles

def positive_factor(matrix: Singles) -> Singles:
    """F such that FᵀF is the positive part of the matrix, given by its upper triangle.

    The matrix is overwritten.
    """
