"""Reads the parts of a Markdown page that can be checked: code blocks, links and headings."""

import re
import textwrap
from dataclasses import dataclass
from pathlib import Path

FENCED = re.compile(
    r"^(?:[ ]*<!--[ ]*(?P<marker>from|file|not run):[ ]*(?P<argument>[^\n]*?)[ ]*-->\s*\n)?"
    r"(?P<indent>[ ]*)```(?P<language>[^\n`]*)\n(?P<text>.*?)^(?P=indent)```[ ]*$",
    re.MULTILINE | re.DOTALL,
)
LINK = re.compile(r"\]\(<?([^)\s>]+)|\b(?:src|href)=\"([^\"]+)\"|^\[[^\]]+\]:[ ]*(\S+)", re.MULTILINE)


@dataclass
class Block:
    line: int  # Of its first line of text.
    name: str  # Of its program, where it is one.
    language: str
    text: str
    marker: str | None
    argument: str | None
    output: str | None = None  # The text block that directly follows it.

    @property
    def is_program(self):
        return self.language == "cpp" and self.marker is None


class Page:
    def __init__(self, path):
        self.path = Path(path).resolve()
        self.source = self.path.read_text(encoding="utf-8")
        self.prose = FENCED.sub("", self.source)

    def blocks(self):
        blocks, end = [], 0
        for found in FENCED.finditer(self.source):
            block = Block(
                line=self.source.count("\n", 0, found.start("text")) + 1,
                name=re.sub(r"\W", "_", f"{self.path.stem}_block_{len(blocks) + 1}"),
                language=found["language"].strip(),
                text=textwrap.dedent(found["text"]),
                marker=found["marker"],
                argument=found["argument"],
            )
            adjoins = blocks and not self.source[end:found.start()].strip()
            if adjoins and block.language == "text" and not block.marker and blocks[-1].output is None:
                blocks[-1].output = block.text
            else:
                blocks.append(block)
            end = found.end()
        return blocks

    def links(self):
        """The targets of links and images, but for those on the web."""
        targets = ("".join(groups) for groups in LINK.findall(re.sub(r"`[^`\n]*`", "", self.prose)))
        return [target for target in targets if not re.match(r"[a-z]+:", target)]

    def quotations(self):
        """Links whose text is in quotes, such as the name of a test, as pairs of that text and the target."""
        return re.findall(r'\["([^"]+)"\]\(([^)]+)\)', self.prose)

    def anchors(self):
        """The headings, as GitHub spells them in a link."""
        anchors, seen = set(), []
        for heading in re.findall(r"^#+ +(.*?) *$", self.prose, re.MULTILINE):
            anchor = re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-")
            anchors.add(f"{anchor}-{seen.count(anchor)}" if anchor in seen else anchor)
            seen.append(anchor)
        return anchors
