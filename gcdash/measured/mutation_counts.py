"""How many mutations a cell of a real germinal center carries."""

NUCLEOTIDE_CHANGES = {10: 5.7, 15: 7.1}
"""The mean for a cell, by days of mutation, which starts some five days after immunisation."""
CREDIT = "DeWitt et al. (2025), doi:10.1101/2025.06.02.656870"
