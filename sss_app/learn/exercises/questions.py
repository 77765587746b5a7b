"""The exercises, and how a link names them. The tests run each one and check it against its answer."""

from typing import NamedTuple

from ...pictures.scanner import MriSettings
from ...playground.settings import Settings
from ...views import Parameter
from ...views.parsing import Within


class Exercise(NamedTuple):
    question: str
    options: tuple[str, ...]
    right: int
    answer: str
    settings: Settings | MriSettings

    @property
    def page(self) -> str:
        """The page on which it is tried."""
        return "mri" if isinstance(self.settings, MriSettings) else "playground"


# Teachers' links depend on the order and students' links on the names, so a new exercise goes at the end.
EXERCISES = {
    "rho": Exercise(
        "There are K = 10 spikes. Where does ρ, the number of entries that SSS keeps, end?",
        ("Below 10", "At 10", "Far above 10"),
        2,
        "It ends at more than twice K. All 10 spikes are in, but so are many small false entries.",
        Settings(k=10),
    ),
    "small_k": Exercise(
        "There are 20 spikes of ±1, and CoSaMP is told to keep k = 15. How far off is it?",
        ("Hardly at all", "About 25%", "About 50%"),
        2,
        "It must leave out 5 of the 20 spikes, and that alone is an error of √(5/20) = 50%.",
        Settings(cosamp_k=15),
    ),
    "large_k": Exercise(
        "There are 20 spikes, 600 measurements and no noise, and CoSaMP is told to keep k = 60. What happens?",
        ("It is exact", "It invents 40 spikes"),
        0,
        "It is exact: least squares gives the spare entries the value zero. "
        "That takes enough measurements. Move M down to 120, and k = 60 fails where k = 20 is still exact.",
        Settings(cosamp_k=60),
    ),
    "longer": Exercise(
        "There are 20 spikes and 200 measurements, and the signal is 3,000 long. Can it be recovered?",
        ("Yes, exactly", "No, that is 15 unknowns an equation"),
        0,
        "The adaptive solver is exact. Length costs little: the measurements needed grow with the logarithm of N.",
        Settings(n=3000, m=200),
    ),
    "hurry": Exercise(
        "Raise SSS's coupling η by 100% an iteration rather than 1%. Does it still end with all 20 spikes, from 300 "
        "measurements?",
        ("Yes, and sooner", "No, it loses some"),
        1,
        "It ends with hundreds of entries, and still misses spikes. At 1%, on the same problem, it has all 20.",
        Settings(m=300, epsilon=1.0),
    ),
    "crowded": Exercise(
        "There are 240 spikes of all sizes and 500 measurements. Who recovers them?",
        ("ℓ1", "CoSaMP, told K", "The adaptive solver", "Nobody"),
        2,
        "Of these three, the adaptive solver alone. ℓ1's limit for this many measurements is about 193 spikes.",
        Settings(k=240, m=500, amplitudes="gaussian", bp=True),
    ),
    "regular": Exercise(
        "300 random measurements recover 20 spikes exactly. Do 500 evenly spaced samples?",
        ("Yes, there are more", "No"),
        1,
        "No. Nearly every column of A has a twin, the same up to its sign, so a spike cannot be told from its alias.",
        Settings(m=500, matrix="regular"),
    ),
    "mri": Exercise(
        "An MRI scanner measures a picture's frequencies, line by line, with the low ones at the centre. Which "
        "quarter of the lines gives the best picture of a brain?",
        ("Every fourth line", "Lines by pure chance", "Random lines, most near the centre"),
        2,
        "Those near the centre, since most of this picture is in its low frequencies. Chance alone does little better "
        "than regular lines here. Now try the phantom, a drawing with few edges, with the method “total variation”: "
        "there chance is enough.",
        MriSettings(pattern="regular_lines"),
    ),
}

NUMBERS = {name: number for number, name in enumerate(EXERCISES, 1)}
MRI_PATTERNS = {"regular_lines": "every fourth", "chance_lines": "by chance", "random_lines": "near the centre"}


def numbers_in(text: str) -> list[int]:
    """Return the numbers of the exercises that a link's `set` lists, in its order. An empty text lists them all."""
    try:
        numbers = [Within(1, len(EXERCISES))(part.strip()) for part in text.split(",")] if text else NUMBERS.values()
    except ValueError:
        raise ValueError(f"numbers from 1 to {len(EXERCISES)} with commas between them, such as 1,3,8") from None
    return list(dict.fromkeys(numbers))


def _checked_set(text: str) -> str:
    numbers_in(text)
    return text


SET = Parameter("set", "", _checked_set, affects_result=False, is_lasting=True)


def link_to_run(name: str) -> dict[str, str]:
    """Return the parameters that open an exercise's run on its page, with the question above it."""
    settings = EXERCISES[name].settings
    run = {"pattern": settings.pattern} if isinstance(settings, MriSettings) else settings.to_link()
    return run | {"question": name}
