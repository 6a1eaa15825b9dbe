"""References for the chance model, written apart from the product's: cell by cell, and as equations."""

import numba
import numpy as np
from scipy.integrate import solve_ivp

H = 0.5
UNDECIDED, RECOVERED, EXTINCT, NO_BOTTLENECK = range(4)


def gillespie(p, runs, seed, centers=1, migration=0.0):
    """Every event of every cell. Returns fate, end day and improvement, each of shape (runs, centers)."""
    return gillespie_in_full(p, runs, seed, centers, migration)[:3]


def gillespie_in_full(p, runs, seed, centers=1, migration=0.0):
    """The same, then the last size and the first day of recovery (NaN if none)."""
    rng = np.random.default_rng(seed)
    paper = (p.r, p.affinity_share * p.m_total, p.b, p.r - p.lethal_share * p.m_total, float(migration))
    beyond = (p.capacity or np.inf, p.antigen_half_life or np.inf, p.strong_mutation, p.stop == "time_limit")
    jumps = np.array(p.spectrum.delta_x), np.cumsum(p.spectrum.share)
    start = centers, round(p.n0), p.x_in, p.t_max, p.kt
    ends = [_spleen(rng, *start, *paper, *beyond, *jumps) for _ in range(runs)]
    return tuple(np.array(ends).transpose(1, 0, 2))


@numba.njit(nogil=True)
def _spleen(
    rng, centers, n0, x_in, t_max, kt, r, m, b, g, mu, room, half_life, strong, run_on, delta_x, below
):
    """A list of cells. Each is offered events at a rate that none can pass, and declines the excess."""
    x, home = [x_in] * (centers * n0), [c for c in range(centers) for _ in range(n0)]
    size, energy = np.full(centers, n0), np.full(centers, n0 * x_in)
    was_weak = np.full(centers, x_in >= 0)
    end = np.zeros((5, centers))
    end[4] = np.nan
    t, weakest, events, fading = 0.0, x_in, 0, kt * np.log(2) / half_life
    while len(x) > 0:
        events += 1
        if events > len(x):
            weakest, events = max(x), 0
        most_deaths = r + max(b * (weakest + fading * t_max), -g) + r * size.max() / room
        offered = r + mu + most_deaths + max(strong, 1) * m + max(strong - 1, 0) * (r - g)
        t += rng.standard_exponential() / (offered * len(x))
        if t > t_max:
            break
        cell, kind = int(rng.random() * len(x)), rng.random() * offered
        own, source = x[cell], home[cell]
        y, target = own + fading * t, source
        phi = 1 - (1 - strong) * (min(max(-b * y / g, 0), 1) if g > 0 else 0)
        growth = min(-b * y, g) + (r - g) * (1 - phi) - r * size[source] / room
        if kind < r:
            x.append(own)
            home.append(source)
            size[source] += 1
            energy[source] += own
        elif kind < r + phi * m:
            share, j = rng.random() * below[-1], 0
            while below[j] < share:
                j += 1
            x[cell] += delta_x[j]
            energy[source] += delta_x[j]
            weakest = max(weakest, x[cell])
        elif kind < r + phi * m + mu + r - growth:
            size[source] -= 1
            energy[source] -= own
            if kind < r + phi * m + mu:
                target = int(rng.random() * centers)
                while end[0, target] != UNDECIDED:
                    target = int(rng.random() * centers)
                home[cell] = target
                size[target] += 1
                energy[target] += own
            else:
                x[cell], home[cell] = x[-1], home[-1]
                x.pop()
                home.pop()
        for c in (source, target):
            if end[0, c] != UNDECIDED:
                continue
            end[1, c] = t
            if size[c] > 0 and energy[c] + size[c] * fading * t >= -1e-7:
                was_weak[c] = True
            elif size[c] >= (n0 if was_weak[c] else 1000 * n0):
                if was_weak[c] and np.isnan(end[4, c]):
                    end[4, c] = t
                if run_on:
                    continue
                end[0, c] = RECOVERED if was_weak[c] else NO_BOTTLENECK
                for i in range(len(x) - 1, -1, -1):
                    if home[i] == c:
                        end[2, c] += np.exp((x_in - x[i]) / kt) / n0
                        x[i], home[i] = x[-1], home[-1]
                        x.pop()
                        home.pop()
    for i in range(len(x)):
        end[1, home[i]] = t_max
        end[2, home[i]] += np.exp((x_in - x[i]) / kt) / n0
    for c in range(centers):
        end[3, c] = size[c]
        if size[c] == 0:
            end[0, c] = EXTINCT
        elif not np.isnan(end[4, c]):
            end[0, c] = RECOVERED
    return end


def _rates(p, strong_bins=40, weak_bins=80):
    """x, the growth rates, the matrix of jumps from row to column, and the founders' bin."""
    x = p.x_in + H * np.arange(-strong_bins, weak_bins + 1)
    rows, jumps = np.arange(len(x)), np.zeros((len(x), len(x)))
    for dx, share in zip(p.spectrum.delta_x, p.spectrum.share, strict=True):
        jumps[rows, np.clip(rows + round(dx / H), 0, len(x) - 1)] += p.affinity_share * p.m_total * share
    jumps -= np.diag(jumps.sum(axis=1))
    return x, np.minimum(-p.b * x, p.r - p.lethal_share * p.m_total), jumps, strong_bins


def empty_share(p, day):
    """The backward equation for the chance s(x) that one cell still has descendants."""
    x, growth, jumps, founder = _rates(p)
    alive = solve_ivp(
        lambda _, s: growth * s - p.r * s * s + jumps @ s, (0, day), np.ones(len(x)), rtol=1e-9, atol=1e-20
    ).y[founder, -1]
    return float(np.exp(round(p.n0) * np.log1p(-alive)))


def mean_field(p, day):
    """The mean size, the mean number of strong cells, and the mean improvement, if no center stops."""
    x, growth, jumps, founder = _rates(p)
    start = np.zeros(len(x))
    start[founder] = round(p.n0)
    n = solve_ivp(lambda _, n: growth * n + n @ jumps, (0, day), start, rtol=1e-10, atol=1e-25).y[:, -1]
    return n.sum(), n[x < -1e-9].sum(), n @ np.exp((p.x_in - x) / p.kt) / round(p.n0)
