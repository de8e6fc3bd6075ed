"""The whole catalogue. Its chapters follow the task clause by clause and limit by limit."""

from . import arithmetic, leftovers, misreadings, off_by_one, shortcuts, sizes, structure

CATALOGUE = (
    *misreadings.MISTAKES,
    *off_by_one.MISTAKES,
    *structure.MISTAKES,
    *sizes.MISTAKES,
    *shortcuts.MISTAKES,
    *arithmetic.MISTAKES,
    *leftovers.MISTAKES,
)
BY_NAME = {mistake.name: mistake for mistake in CATALOGUE}
