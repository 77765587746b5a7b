"""Every number that steers the adaptive solver, with its reason. Energies are shares of ‖b‖².

A run's *surprise* is ‖b − Ac‖², where c is built to be blind to b's noise, so it acts as a held-out error.
Its *load* is the expected number of non-zeros over A's rank.
"""

from dataclasses import replace

from .prior import Shape
from .vamp import Tuning

# The runs of VAMP. Each later one is slower, and is made only while no answer can be believed.
QUICK = Tuning(Shape.FREE, damping=0.95, iterations=150, patience=20)
QUICK_COMPLEX = Tuning(Shape.CENTRED, damping=0.85, iterations=150, patience=20)
QUICK_POSITIVE = replace(QUICK, shape=Shape.POSITIVE)
CAREFUL = Tuning(Shape.CENTRED, damping=0.5, iterations=250, patience=40)
TWO_LEVEL = Tuning(Shape.TWO_LEVEL, damping=0.9, iterations=1000, patience=1000, perturbation=0.15)
VERY_CAREFUL = Tuning(Shape.FREE, damping=0.25, iterations=400, patience=60)
# The many small entries of a natural signal must not be hurried into the noise.
COMPRESSIBLE = Tuning(Shape.COMPRESSIBLE, damping=0.9, iterations=80, patience=8, first_k_over_m=1, noise_updates=1)
COMPRESSIBLE_CAREFUL = replace(COMPRESSIBLE, damping=0.5, iterations=200, patience=30)

# Spikes of one height stall the other priors early, with at least this much of b unpredicted.
STALLED_SURPRISE = 0.45
# The shaken run is long, so by this iteration its surprise must have fallen below this.
SHAKEN_TRIAL, SHAKEN_HOPE = 50, 0.92
DIVERGED_SURPRISE = 1e6
# Of runs whose surprise is within this factor of the best, the later, more careful one overfits least.
LIKE_SURPRISE = 1.5

# A run has settled when a step moves it by less than this share of its own uncertainty. A poor estimate may be
# crawling through a bottleneck, while a good one that has stopped improving may wobble for ever.
SETTLED_IF_POOR, SETTLED_IF_GOOD, SETTLED_IF_WOBBLING = 1e-5, 1e-3, 0.3
WOBBLING_AFTER = 6  # iterations
PROGRESS, STEADY = 0.01, 0.02  # changes of the surprise that count, and that do not

# Least squares is tried for an exact fit once the surprise is this low, and again at each tenth of that.
# With an operator it takes many products, so it waits until it is nearly sure to succeed.
FIRST_EXACT_TRY, OPERATORS_EXACT_TRY, OPERATORS_EXACT_LOAD = 2e-3, 1e-7, 0.6
# Up to this many columns, all small supports are simply tried.
TINY_COLUMNS = 64
# Up to this many measurements, chance fits are common, and a run's word is not taken without a search.
FEW_MEASUREMENTS = 200

# A run is believed if it is within any row: (surprise, load, the relative error that it expects of itself).
BELIEVABLE = (
    (0.003, float("inf"), 0.2),  # it predicts b so well that x must be close
    (0.02, 0.5, 0.2),
    (0.6, 0.3, 0.2),  # a few spikes stand clear of the noise
    (0.6, 0.1, 0.3),
)
# With this many rows for each column, x is fixed whatever its load. A square A lets any x predict b.
TALL, SQUARE_LOAD = 1.2, 0.7
# A support is believed if it beats chance, and its error bars come to less than this share of x.
BELIEVABLE_ERROR = 0.3
# A run that predicts this well is no chance fit, however many entries it uses, given this many measurements.
PREDICTS_B, PREDICTS_FROM = 1e-4, 50

# An estimate agrees with a support if they differ by less than this many error bars, allowing for this many
# entries at the edge of detection.
AGREEMENT, EDGE_ENTRIES = 2.0, 2
# A support is the whole story if small entries hiding in its residual could be at most this share of x.
CLEAR_CUT_ERROR = 0.15
# With less than this in hiding, further runs are not worth making.
FINAL_ERROR = 0.08
# Nor is it beyond doubt if other plausible supports scatter about it by this share of x.
SCATTER = 0.1

# x is taken to be compressible when that reading leads by this much in score.
COMPRESSIBLE_LEAD = 2.0
# The heavy-tailed prior reads nearly all of the residual as x, and VAMP reads it as noise. The truth lies between.
FIRST_NOISE_SHARE, VAMPS_WEIGHT = 0.05, 0.3

# Unlikely entries are zeroed when they hold less than this share of the spikes and of the uncertainty.
NEGLIGIBLE = 0.15
# Where the prior leaves this much of the noise on each height, least squares has them just as well.
UNSHRUNK = 0.65
WORST_CONDITION = 1e12  # of AᴴA, for ordinary least squares
NOISY_LEAD = 4.0  # in score, of a dense x with noise over one without

# Of what is left of the budget, the most for a run, a fresh search, one from a start, the ℓ1 fit, and an entrant.
RUN_SHARE, SEARCH_SHARE, CHECK_SHARE, L1_SHARE, REDO_SHARE = 0.5, 0.9, 0.4, 0.7, 0.7
CONTEST_SHARE = 0.35  # of the whole budget, which is kept back until then
WORK_BETWEEN_STEPS = 1e8
# A sixth of the rows is held back at a time, until about this many have been.
FOLDS, ROWS_HELD_BACK = 6, 150
# The ℓ1 fit spreads its budget over this many λ, takes at most so many steps at each, and ends after so many in a
# row that bring no progress.
L1_LAMBDAS, L1_STEPS, L1_PATIENCE = 18, 200, 4
# Leads on held-back rows, in standard errors: to unseat a believed candidate, and to need no more folds.
CLEARLY, PLAINLY, FEWEST_ROWS = 1.0, 2.5, 25
