r"""
Measuring a decoder's error rates over Sage's channels.
"""

#: The public names, each with the module that defines it.
EXPORTS: dict[str, str] = {
    "ErrorRates": "sage_bms.codes.simulation.rates",
    "Simulation": "sage_bms.codes.simulation.rates",
    "plot_error_rates": "sage_bms.codes.simulation.rates",
    "simulate": "sage_bms.codes.simulation.driver",
}
