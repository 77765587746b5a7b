"""Controls that step through the phases of a solver's iterations, and a chart with its explanation beside it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

from ..views import Button, Chart, Choice, Slider, Text, Values


def explained(chart: Chart, words: str, equations: Sequence[str] = ()) -> list[Chart | Text]:
    """Return a row of two panels. Each of the `equations` is a line of LaTeX that is short enough for a phone."""
    text = "\n\n".join([words, *(f"$${line}$$" for line in equations)])
    return [replace(chart, width=7), Text(f"{chart.name}_explained", text, width=5)]


@dataclass(frozen=True)
class Stepper:
    prefix: str  # It starts the names of the iteration and the phase in a link.
    phases: Sequence[str]
    most: int  # The most iterations that a link may ask for.
    run_length: Callable[[Values], int] | None = None  # The number of iterations, if the run may end sooner.
    first: int = 1

    def controls(self) -> list[Button | Choice | Slider]:
        return [
            Button("Back", partial(self._moved, -1), ":material/arrow_back:"),
            Choice(f"{self.prefix}phase", "Phase", {phase: phase.title() for phase in self.phases}, main=True),
            Button("Forward", partial(self._moved, 1), ":material/arrow_forward:", is_primary=True),
            Slider(
                f"{self.prefix}iteration",
                "Iteration",
                1,
                self.most,
                default=self.first,
                limit=self.run_length,
                main=True,
            ),
        ]

    def place(self, values: Values) -> tuple[int, str]:
        """Return the iteration, counted from 1, and the phase."""
        return values[f"{self.prefix}iteration"], values[f"{self.prefix}phase"]

    def _moved(self, by: int, values: Values) -> Values | None:
        """Return the values that are `by` phases further on, or None if that is outside the run."""
        number, phase = self.place(values)
        carried, index = divmod(self.phases.index(phase) + by, len(self.phases))
        if not 1 <= number + carried <= (self.run_length(values) if self.run_length else self.most):
            return None
        return {f"{self.prefix}iteration": number + carried, f"{self.prefix}phase": self.phases[index]}
