"""Filling in a Jinja template. What goes into a page or a drawing is always escaped."""

from pathlib import Path


def rendered(module_file: str, template: str, **values: object) -> str:
    """The template lies in the folder `templates` beside the module."""
    from jinja2 import Environment, FileSystemLoader, StrictUndefined, select_autoescape

    environment = Environment(
        loader=FileSystemLoader(Path(module_file).with_name("templates")),
        autoescape=select_autoescape(["html", "svg"]),
        undefined=StrictUndefined,
        trim_blocks=True,
        keep_trailing_newline=True,
    )
    return environment.get_template(template).render(values)
