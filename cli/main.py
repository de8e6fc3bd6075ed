"""The entry point. It imports next to nothing until an interrupt can be taken quietly."""

from ..workers.interrupts import ending_quietly


def main() -> None:
    with ending_quietly():
        from .app import run

        run()
