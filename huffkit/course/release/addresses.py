"""Check the web addresses that an instructor gives, before they go into students' files."""

from urllib.parse import quote, urlsplit

from huffkit.errors import HuffkitError

PUBLISHED_WHEEL = "huffkit.whl"  # with no version, so that notebooks handed out earlier find it


def checked_url(url: str, option: str) -> str:
    """The http or https address, with its spaces and accents escaped. `option` is for the error."""
    try:
        parts = urlsplit(url.strip())
        is_web = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:  # such as a port that is not a number
        is_web = False
    if not is_web:
        raise HuffkitError(f"{option} must be an address like https://example.edu/..., not {url!r}")
    path, query = (quote(text, safe="%/:=&~+@,;") for text in (parts.path, parts.query))
    return parts._replace(path=path, query=query, fragment="").geturl()


def wheel_url(url: str) -> str:
    """The address of the wheel, given that of the wheel itself or of the folder that holds it.

    An address with a query is a download link, and so is taken for the wheel itself.

    >>> wheel_url("https://example.edu/my course/index.html")
    'https://example.edu/my%20course/huffkit.whl'
    >>> wheel_url("https://example.edu/files/17?download=1")
    'https://example.edu/files/17?download=1'
    """
    url = checked_url(url, "--url")
    if url.endswith(".whl") or urlsplit(url).query:
        return url
    return f"{url.removesuffix('/index.html').rstrip('/')}/{PUBLISHED_WHEEL}"
