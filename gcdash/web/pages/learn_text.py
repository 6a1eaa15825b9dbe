"""The words and equations of the Learn page."""

BIOLOGY = """
When a new antigen enters the body, the B cells that happen to bind it, however weakly, gather in small
clusters in the spleen and lymph nodes. These are the germinal centers. Within two weeks the antibodies that
come out of them can bind a hundred times more tightly than the ones that went in.

The method is evolution, sped up. The cells divide about four times a day, and mutate their antibody genes
so fast that half of the daughters differ from their mother. Then each is tested on the antigen. A cell
that binds it well is rescued and goes round again. A cell that does not, dies.

At first most cells lose, and the population shrinks. It turns round only when better mutants have taken
over. That low point, the bottleneck, is where a center lives or dies. Zhang and Shakhnovich (2010) boiled
all this down to one equation, and found that the settings which work best in it are close to those of real
animals.
"""

CYCLE = (
    ("divide", "Divide", "Each cell splits about every six hours."),
    ("mutate", "Mutate", "Many daughters change their antibody. A few changes fit the antigen better."),
    ("select", "Select", "Cells that hold on to antigen live, and divide again. The others die."),
)

EQUATIONS = (
    (
        "Selection (Eq. 1)",
        r"B(X) = \min\left[-b\,(X - X^*),\; r - 0.3\,m_\mathrm{total}\right]",
        "A line of cells grows in proportion to how much better than neutral it binds, up to the most that "
        "division allows once lethal mutations are taken off.",
    ),
    (
        "Growth and mutation (Eq. 2)",
        r"\begin{aligned}\frac{dN(X,t)}{dt} = {} & \left[B(X) - m\right] N(X,t) \\ "
        r"& + m \sum_{\Delta X} W(\Delta X)\,N(X - \Delta X, t)\end{aligned}",
        "Cells at each binding energy grow or die, leave by mutation, and arrive by mutation from other "
        "energies. The stepper adds one rule: less than one cell can neither grow nor mutate.",
    ),
    (
        "An infinite population (Eq. 14)",
        r"\begin{aligned}\ln\frac{N(t)}{N_0} = {} & -\left[b\,(X_\mathrm{in} - X^*) + m\right] t \\ "
        r"& + m \sum_{\Delta X} W(\Delta X)\,\frac{1 - e^{-b t \Delta X}}{b\,\Delta X}\end{aligned}",
        "The first line is the founders' decline, and the second the rise of the mutants. It recovers too "
        "early, because it lets a millionth of a cell multiply.",
    ),
    (
        "The odds of survival",
        r"\begin{aligned} r\,p(X)^2 = {} & \left[B(X) - m\right] p(X) \\ "
        r"& + m \sum_{\Delta X} W(\Delta X)\,p(X + \Delta X) \\ "
        r"P = {} & 1 - \left[1 - p(X_\mathrm{in})\right]^{N_0}\end{aligned}",
        "The population survives unless the line of every single founder dies out.",
    ),
)

SYMBOLS = {
    "t": "time since mutation and selection began, in days",
    "X": "binding energy, in kcal/mol; Ka is proportional to exp(−X/kT)",
    "X*, X<sub>in</sub>": "the neutral binding energy, and the founders'",
    "ΔX": "the change in X that one mutation makes",
    "N(X, t), N(t)": "the number of cells at one binding energy, and in all",
    "N<sub>0</sub>": "the number of founders",
    "B(X)": "net growth rate, per day",
    "b": "selection strength, per day per kcal/mol",
    "r": "division rate, per day",
    "m<sub>total</sub>": "all mutations per cell per day; 0.3 of them are lethal",
    "m": "the mutations that change affinity: 0.2 of m<sub>total</sub>",
    "W(ΔX)": "the share of those that change X by ΔX",
    "p(X), P": "the chance that one cell's line survives, and that the population does",
    "kT": "thermal energy, 0.59 kcal/mol",
}

LEFT_OUT = (
    "In the paper's model cells do not compete: each lives or dies by its own affinity, antigen never runs "
    "out, and all mutate alike. “Beyond the paper”, on Explore, adds crowding, fading antigen and less "
    "mutation in the best cells. Those three are our additions, each in its simplest form.",
    "Even then, no cell takes antigen from another. Crowding kills strong and weak alike, and antigen fades "
    "by the clock, not because cells use it up or antibodies cover it.",
    "There is no space: no dark and light zones, and no helper T cells. One number, b, stands for all of "
    "selection.",
    "A mutation's effect does not depend on those before it, and helpful mutations are never used up. So "
    "affinity has no upper limit here, as it has in real antibodies.",
    "No cell leaves to become a plasma or memory cell, and no new founders arrive.",
    "The reaction stops by rule, at recovery or at the time limit. Real centers first swell, and then "
    "fade over weeks.",
    "The paper's spectrum comes from proteins in general, and we rebuilt it from its text. The Data page "
    "shows how much that matters.",
)
