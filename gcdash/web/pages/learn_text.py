"""The words and equations of the Learn page."""

BIOLOGY = """
When a new antigen enters the body, the B cells that happen to bind it, however weakly, gather in small
clusters in the spleen and lymph nodes. These are the germinal centers. Within two weeks the antibodies that
come out of them can bind a hundred times more tightly than the ones that went in.

The method is evolution, sped up. The cells divide about four times a day, and mutate their antibody genes
so fast that half of the daughters differ from their mother. Then they compete for antigen. A cell that
binds it well is rescued and goes round again. A cell that does not, dies.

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

GLOSSARY = {
    "Affinity, Ka": "How tightly an antibody binds its antigen. Larger is tighter.",
    "Affinity maturation": "The rise in affinity during an immune response.",
    "All or none": "A center's cells tend to be nearly all weak or mostly strong, and seldom a mix.",
    "Antibody": "The protein with which a B cell recognises its target. Each cell makes one kind.",
    "Antigen": "The foreign molecule that an antibody binds.",
    "B cell": "The white blood cell that makes antibodies.",
    "Binding energy, X": "Affinity on a log scale, in kcal/mol. Lower is tighter: −1.4 kcal/mol is tenfold.",
    "Bottleneck": "The low point of the population, between the founders' decline and the mutants' rise.",
    "Founders": "The cells that are present when mutation and selection begin.",
    "Germinal center": "A cluster of some thousands of B cells that divide, mutate and compete.",
    "Improvement": "Affinity summed over all cells at the end, divided by the same sum at the start.",
    "Lethal mutagenesis": "Mutation so frequent that no line of cells can last.",
    "Neutral affinity, X*": "The binding energy at which a line of cells neither grows nor shrinks.",
    "Ceiling, X<sub>0</sub>": "The binding energy beyond which a cell always finds antigen anyway.",
    "Spectrum, W": "How often mutations change the binding energy by each amount.",
    "Stepper": "The paper's calculation of the typical course, in small steps of time.",
}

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
    "Cells do not compete with one another. Each lives or dies by its own affinity, and antigen never "
    "runs out.",
    "There is no space: no dark and light zones, and no helper T cells. One number, b, stands for all of "
    "selection.",
    "A mutation's effect does not depend on those before it, and helpful mutations are never used up.",
    "No cell leaves to become a plasma or memory cell, and no new founders arrive.",
    "The reaction stops by rule, at recovery or at the time limit. Real centers first swell, and then "
    "fade over weeks.",
    "The paper's spectrum comes from proteins in general, and we rebuilt it from its text. The Data page "
    "shows how much that matters.",
)
