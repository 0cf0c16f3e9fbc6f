"""The book's link to its repository."""

from tools.book.repository import web_page


def test_the_repositorys_page_is_never_a_folder_or_a_secret():
    for remote in ("git@example.org:a/b.git", "https://me:secret@example.org/a/b"):
        assert web_page(remote) == "https://example.org/a/b"
    assert [web_page(remote) for remote in ("", "/srv/b.git", "file:///b")] == [None] * 3
