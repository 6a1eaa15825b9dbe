"""The science: numbers in, frozen results out.

Symbols used throughout, after Zhang & Shakhnovich (2010):

    X        binding free energy, kcal/mol; lower is stronger
    x        X − X*, where X* is the neutral affinity at which a lineage neither grows nor shrinks
    h        the width of an affinity bin
    r        division rate, per day
    m        rate of the mutations that change affinity, per day
    g        growth rate of a cell that always wins selection: r less the lethal mutations
    b        selection strength, per day per kcal/mol
    B(x)     net growth rate, min(−b x, g)
    W(ΔX)    the spectrum: the share of affinity-changing mutations that shift X by ΔX
"""
