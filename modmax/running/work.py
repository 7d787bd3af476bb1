"""The cost model: what each operation costs, in one unit.

A unit of work is about a second of one core. Work is counted and never timed, so whatever is
decided by it comes out the same on any machine and for any number of threads. A price that is off
by a factor of two shifts time between the solvers, and does no other harm.
"""

Work = float
