"""The pages of the manual, and the examples in them."""

import re
from pathlib import Path

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def blocks(page):
    """The language and the text of each fenced block."""
    return re.findall(r"^ *```(\w*)\n(.*?)^ *```", page.read_text("utf-8"), re.DOTALL | re.MULTILINE)


def commands(block):
    """Each command of a `sh` block, without its comment."""
    lines = (line.partition(" # ")[0] for line in block.replace("\\\n", "").splitlines())
    return [command.strip() for line in lines for command in line.split(" && ") if command.strip()]
