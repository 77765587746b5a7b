"""The colours that the lessons add to the methods' own. Grey stands for the truth, and for nothing else."""

from sss_core.plotting.charts import HIGHLIGHT

from ..ui.methods import LOOKS

# A line that marks a value, such as the iteration shown or the place of a cut.
MARK = {"color": HIGHLIGHT, "width": 3}
# In the lesson on SSS, the guess c and the push that makes it have SSS's colour. Solve is a least-squares step, so its
# x and its pull have the colour of least squares.
GUESS, SOLVED = LOOKS["sss"].colour, LOOKS["least_squares"].colour
