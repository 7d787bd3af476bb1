"""The files of numpy, SciPy and MATLAB, which hold arrays."""
