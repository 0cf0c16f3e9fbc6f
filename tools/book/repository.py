"""The repository's address, if the build can tell it."""

import os
import re

from ..git import git


def address() -> str | None:
    """From the workflow that builds the book, or else from the clone's origin."""
    if name := os.environ.get("GITHUB_REPOSITORY"):
        return f"{os.environ.get('GITHUB_SERVER_URL', 'https://github.com')}/{name}"
    return web_page((git("remote", "get-url", "origin") or b"").decode().strip())


def web_page(remote: str) -> str | None:
    """Without any password that the remote holds. A folder has no page."""
    scheme, host = r"(?:https://(?:[^/]*@)?|(?:ssh://)?git@)", r"([\w-]+(?:\.[\w-]+)+)"
    match = re.fullmatch(rf"{scheme}{host}[:/]([\w./-]+?)(?:\.git)?/?", remote)
    return f"https://{match[1]}/{match[2]}" if match else None
