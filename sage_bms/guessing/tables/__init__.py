r"""
Recurrences with polynomial coefficients of a table in hand: :func:`~sage_bms.guess`.
"""
