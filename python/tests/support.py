"""Small games for the tests."""

import re
from pathlib import Path

import pzs

PUSH = "[ > Player | Crate ] -> [ > Player | > Crate ]"
# After an action, a mark steps on and off the player for ever.
ENDLESS = """[ action Player ] -> [ Player Mark ]
[ Player Mark ] -> [ Player right Mark ] again
right [ Player | Mark ] -> [ Player | left Mark ] again"""


def source(*levels, rules=PUSH, prelude=""):
    """In a level, / ends a row."""
    drawn = "\n\n".join(levels).replace("/", "\n")
    return f"""{prelude}
OBJECTS
Background .
black

Target o
blue

Wall #
grey

Player P
#ff0000

Crate *
brown

Mark m
white

LEGEND
SOUNDS
COLLISIONLAYERS
Background
Target
Player, Wall, Crate
Mark
RULES
{rules}
WINCONDITIONS
all Target on Crate
LEVELS
{drawn}
"""


def game(*levels, **parts):
    return pzs.compile(source(*levels, **parts), strict=True)


def clicking_game(*levels):
    """A click on a target puts a crate there."""
    return game(
        *levels,
        prelude="mouse_left Mark",
        rules="[ Mark Target ] -> [ Crate Target ]\n[ Mark ] -> [ ]",
    )


def examples_in_manual():
    page = Path(__file__).parents[2] / "docs" / "python.md"
    return re.findall(r"```python\n(.*?)```", page.read_text(), re.S)
