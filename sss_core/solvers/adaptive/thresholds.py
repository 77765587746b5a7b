"""The numbers that steer the adaptive solver, each with its meaning.

A run's *prediction error* is ‖b − Ac‖², and is given here as a share of ‖b‖². VAMP builds c to be independent of the
noise in b, so this behaves like an error on held-back rows. A run's *K/M* is the number of non-zero entries that it
expects, divided by A's rank.
"""

import math
from dataclasses import replace
from typing import NamedTuple

from .prior import Shape
from .vamp import Grouping, Tuning

# How each run of VAMP is tuned. `strategy_order.py` says when each is made.
QUICK = Tuning(Shape.FREE, damping=0.95, iterations=150, patience=20)
QUICK_POSITIVE = replace(QUICK, shape=Shape.POSITIVE)
CENTRED = replace(QUICK, shape=Shape.CENTRED, damping=0.85)
TWO_LEVEL = Tuning(Shape.TWO_LEVEL, damping=0.9, iterations=1000, patience=1000, perturbation=0.15)
# This one starts with a dense prior and learns the noise slowly, so that small entries are not mistaken for noise.
COMPRESSIBLE = Tuning(Shape.COMPRESSIBLE, damping=0.9, iterations=80, patience=8, first_k_over_m=1, noise_updates=1)
BANDS = replace(COMPRESSIBLE, grouping=Grouping.BANDS)


def for_retry(tuning: Tuning) -> Tuning:
    """A retry takes half of each step, and so is allowed more of them."""
    return replace(tuning, damping=0.5, iterations=250, patience=40)


# A run that ends above this prediction error has stalled, and the two-level prior is tried.
STALLED_ERROR = 0.45
# The two-level run is long, so it is given up after this many iterations if its prediction error is still above this.
PERTURBED_TRIAL, PERTURBED_MOST_ERROR = 50, 0.92
# A run has diverged above this prediction error.
DIVERGED_ERROR = 1e6
# Runs predict b about equally well if their prediction errors are within this factor.
SIMILAR_ERROR = 1.5

# A run has settled when a step moves x by less than this share of its own uncertainty. The tolerance is tight for a
# poor estimate, which may still be making slow progress, and loose for a good one that has stopped improving.
SETTLED_IF_POOR, SETTLED_IF_GOOD, SETTLED_IF_OSCILLATING = 1e-5, 1e-3, 0.3
# A run counts as oscillating after this many iterations without progress.
OSCILLATING_AFTER = 6
# An error makes progress if it falls by the first share, and is steady if it changes by less than the second.
PROGRESS, STEADY = 0.01, 0.02

# An exact fit is first tried at this prediction error, and again each time that the error has fallen tenfold.
FIRST_EXACT_TRY = 2e-3
# With an operator, it is tried only below this prediction error and this K/M.
OPERATOR_EXACT_TRY, OPERATOR_EXACT_K_OVER_M = 1e-7, 0.6
# Up to this many columns, all small supports are tried.
TINY_COLUMNS = 64
# Up to this many measurements, chance fits are common, so VAMP's answer must be confirmed by a search.
FEW_MEASUREMENTS = 200
# It needs no such confirmation below this prediction error, given at least this many measurements.
CLOSE_PREDICTION, CLOSE_PREDICTION_ROWS = 1e-4, 50


class Limits(NamedTuple):
    unpredicted: float  # the prediction error
    k_over_m: float
    expected_error: float  # the relative error of x, as VAMP itself estimates it


# A run is plausible if it is within all three limits of any one row.
PLAUSIBLE_RUNS = (
    Limits(0.003, math.inf, 0.2),  # It predicts b so well that x must be close.
    Limits(0.02, 0.5, 0.2),
    Limits(0.6, 0.3, 0.2),  # A few spikes stand clear of strong noise.
    Limits(0.6, 0.1, 0.3),
)
# A run with a compressible prior is judged as if its K/M were at most this.
COMPRESSIBLE_K_OVER_M = 0.3
# With this many rows for each column, a run is judged by its expected error alone.
OVERDETERMINED = 1.2
# An answer is not credible if its error bars, or its distance from its rivals, exceed this share of x.
CREDIBLE_ERROR = 0.3

# An estimate agrees with a support if they differ by less than this many error bars, allowing for this many
# entries that are barely detectable.
AGREEMENT, EDGE_ENTRIES = 2.0, 2
# A support is conclusive only if undetected entries in its residual could be at most this share of x. The limit is
# stricter if A suits VAMP, which may then find those entries.
MOST_MISSED, MOST_MISSED_FOR_VAMP = 0.15, 0.08
# A support is conclusive only if its rivals lie within this share of x.
CONCLUSIVE_SCATTER = 0.1

# A prior for each group must raise the log-likelihood of r by this much for each group.
PRICE_OF_A_BAND = 3.0

# x is taken to be compressible if that model scores better than a sparse one by this much.
COMPRESSIBLE_SCORE = 2.0
# The heavy-tailed prior starts with this share of the best support's residual as its noise.
FIRST_NOISE_SHARE = 0.05

# Unlikely entries are zeroed if they hold less than this share of the expected K and of the uncertainty.
NEGLIGIBLE = 0.15
# VAMP's heights are replaced by least squares if its prior leaves at least this share of the noise on them.
UNSHRUNK = 0.65
# Ordinary least squares is tried only up to this condition number of AᴴA.
WORST_CONDITION = 1e12
# b looks noisy if a dense x with noise scores better than one without by this much.
NOISY_SCORE = 4.0

# This share of the whole budget is reserved for cross-validation.
CROSS_VALIDATION_SHARE = 0.35
# The budget grows by this factor if the problem is solved with equal weights too, and the two answers are compared.
BUDGET_WITH_WEIGHTS = 3
# Each task may take at most this share of the budget that is left when it starts.
RUN_SHARE = 0.5  # a run of VAMP
SEARCH_SHARE = 0.9  # a search from scratch
CHECK_SHARE = 0.4  # a search from a given support
LASSO_SHARE = 0.7
REFIT_SHARE = 0.7  # all the folds of one candidate
# Cross-validation yields a step after this much work.
WORK_BETWEEN_STEPS = 1e8
# A sixth of the rows is held back at a time, until about this many rows have been.
FOLDS, ROWS_HELD_BACK = 6, 150
# The lasso spreads its budget over this many values of λ, and takes at most this many steps at each.
LASSO_LAMBDAS, LASSO_STEPS = 18, 200
# It stops after this many values of λ in a row bring no progress.
LASSO_PATIENCE = 4
# A candidate is clearly better if its held-back error is lower by this many standard errors.
CLEAR_IMPROVEMENT = 1.0
# No more folds are needed once the difference is this many standard errors, on more than this many rows.
DECISIVE_IMPROVEMENT, FEWEST_ROWS = 2.5, 25
