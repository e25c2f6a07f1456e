"""Unit Clause with repair, from Ballerstein and Theis, "An algorithm for random signed 3-SAT with
Intervals". Step numbers such as (i-9) are those of the paper's Algorithms 1 to 3.
"""
