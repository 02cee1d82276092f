"""`huffkit site`: publish the course as a web site."""

from pathlib import Path

import click


@click.command()
@click.argument("assignments", nargs=-1)
@click.option(
    "--out", required=True, metavar="DIR", type=click.Path(path_type=Path), help="Where to write."
)
@click.option(
    "--url", metavar="URL", help="Where the site will be, so that notebooks on Colab find huffkit."
)
@click.option(
    "--pyodide",
    metavar="DIR|URL",
    help="A Pyodide to copy into the site, or a mirror. By default, Pyodide's own host.",
)
def command(assignments: tuple[str, ...], out: Path, url: str | None, pyodide: str | None) -> None:
    """Build a web site on which the course runs in a browser.

    It takes the ASSIGNMENTS that you name, or else all that your course.toml lists. With no
    such file, it takes all that have a master in notebooks/solutions.
    """
    from huffkit.course.site.build import build_site

    click.echo("Checking the course, and building its site...")
    names = build_site(out, assignments, url, pyodide)
    click.echo(f"Built the site in {out}, with {', '.join(names) or 'the lectures alone'}.")
    click.echo("To preview it, run this and open http://127.0.0.1:8000/\n")
    click.echo(f'    python -m http.server 8000 --bind 127.0.0.1 --directory "{out}"\n')
    click.echo("To publish it, put the folder on any static host that uses HTTPS.")
