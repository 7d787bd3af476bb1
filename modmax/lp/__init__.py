"""The first algorithm of Agarwal and Kempe: the triangle LP, and rounding its metric."""
