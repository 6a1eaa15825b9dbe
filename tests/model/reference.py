"""The stepper in plain NumPy on a dense, fixed grid, and its equation, written apart from ours."""

import numpy as np
from scipy.integrate import solve_ivp

H = 0.5


def kernel(p, dt, reach):
    """Weights of the jumps −reach…reach, as the exponential series of repeated convolutions."""
    single = np.zeros(2 * reach + 1)
    for dx, share in zip(p.spectrum.delta_x, p.spectrum.share, strict=True):
        exposure = dt if dx == 0 else (1 - np.exp(-p.b * dt * dx)) / (p.b * dx)
        single[reach + round(dx / H)] = p.affinity_share * p.m_total * share * exposure
    term = np.zeros(2 * reach + 1)
    term[reach] = 1
    total = term.copy()
    for count in range(1, 60):
        term = np.convolve(term, single, mode="same") / count
        total += term
        if term.sum() < 1e-18:
            break
    return total


def dense_run(p, strong_bins=50, weak_bins=70, reach=40):
    """Returns the outcome, improvement, last day and living cells at each step."""
    dt = 0.01 / (p.b * H)
    x = p.x_in + H * np.arange(-strong_bins, weak_bins + 1)
    rate = np.minimum(-p.b * x, p.r - p.lethal_share * p.m_total) - p.affinity_share * p.m_total
    growth, ka, spread = np.exp(rate * dt), np.exp(-(x - p.x_in) / p.kt), kernel(p, dt, reach)
    n = np.zeros(len(x))
    n[strong_bins] = p.n0
    alive, sizes, affinity, fell = n.copy(), [p.n0], 1.0, False
    while True:
        n = n - alive + np.convolve(alive * growth, spread, mode="same")
        alive = np.where(n >= 1, n, 0)
        size, before, affinity_before = alive.sum(), sizes[-1], affinity
        affinity, start = alive @ ka / p.n0, (len(sizes) - 1) * dt
        sizes.append(size)
        target = p.n0 if fell else 1000 * p.n0
        ends = [((p.t_max - start) / dt, "time_limit" if fell or size < p.n0 else "no_bottleneck")]
        if size >= target:
            ends.append(((target - before) / (size - before), "recovered" if fell else "no_bottleneck"))
        if size == 0:
            ends.append((1, "extinct"))
        part, outcome = min(ends)
        if part <= 1:
            gain = affinity_before + part * (affinity - affinity_before)
            return outcome, None if outcome == "no_bottleneck" else gain, start + part * dt, np.array(sizes)
        fell = fell or size < p.n0


def differential_equation(p, strong_bins=60, weak_bins=60):
    """With every mechanism and no one-cell rule: x, and N(x) at the time limit."""
    x = p.x_in + H * np.arange(-strong_bins, weak_bins + 1)
    lethal, m = p.lethal_share * p.m_total, p.affinity_share * p.m_total
    g = p.r - lethal
    jumps = sum(
        share * np.eye(len(x), k=round(dx / H))
        for dx, share in zip(p.spectrum.delta_x, p.spectrum.share, strict=True)
    )

    def change(t, n):
        y = x + p.kt * np.log(2) * t / (p.antigen_half_life or np.inf)
        phi = 1 - (1 - p.strong_mutation) * (np.clip(-p.b * y / g, 0, 1) if g > 0 else 0)
        growth = np.minimum(-p.b * y, g) + lethal * (1 - phi) - p.r * n.sum() / (p.capacity or np.inf)
        return (growth - phi * m) * n + (phi * m * n) @ jumps

    start = p.n0 * (np.arange(len(x)) == strong_bins)
    return x, solve_ivp(change, (0, p.t_max), start, rtol=1e-8, atol=1e-12).y[:, -1]
