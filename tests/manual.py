"""The fenced blocks of the manual, for its tests and for the script that makes its pictures."""

import re

FENCE = re.compile(r'^```(\w+)(?: title="([^"]+)")?\n(.*?)^```', re.MULTILINE | re.DOTALL)


def blocks_of(page):
    """The language, the title and the text of each."""
    return FENCE.findall(page.read_text(encoding="utf-8"))


def save(folder, title, text):
    """Write the file that a block's title names. The title "end of NAME" adds to that file."""
    name = title.removeprefix("end of ")
    with (folder / name).open("w" if name == title else "a", encoding="utf-8") as file:
        file.write(text)
