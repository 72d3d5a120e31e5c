#!/usr/bin/env python3
"""Usage: extract_programs.py FOLDER FILE...

Writes the C++ programs of the pages and the examples given to the folder, and prints CMake code that lists them.

Eigen and the many-product headers are slow to compile, so the programs that include them are joined into one,
which runs the one under whose name it is called. The others are built alone.
"""

import re
import sys
from pathlib import Path

from page import Page

INCLUDE = re.compile(r"^#include.*\n", re.MULTILINE)
MANY_PRODUCTS = re.compile(r"^#include <newsvendor/(newsvendor|multi|forecast|history)\b", re.MULTILINE)
ENDS_WITH_MAIN = re.compile(r"^int main\(\) \{\n(?:(?!\}).*\n)*\}\s*\Z", re.MULTILINE)

JOINED = """#include <filesystem>
{includes}
{namespaces}
int main(int, char** words) {{
  const std::filesystem::path name = std::filesystem::path(words[0]).filename();
{calls}
  return 127;
}}
"""


def programs_in(path):
    if path.suffix == ".cpp":
        return {path.stem: path.read_text(encoding="utf-8")}
    return {block.name: block.text for block in Page(path).blocks() if block.is_program}


def joined(programs):
    def in_namespace(name, text):
        # Only the true main function may fall off its end.
        body = INCLUDE.sub("\n", text).rstrip().removesuffix("}") + "  return 0;\n}"
        return f'namespace program_{name} {{\n#line 1 "{name}"\n{body}\n}}'

    return JOINED.format(
        includes="".join(dict.fromkeys(line for text in programs.values() for line in INCLUDE.findall(text))),
        namespaces="\n".join(in_namespace(name, text) for name, text in programs.items()),
        calls="\n".join(f'  if (name == "{name}") return program_{name}::main();' for name in programs),
    )


def save(file, text):
    """Leaves an unchanged file alone, so that it is not compiled again."""
    if not file.exists() or file.read_text(encoding="utf-8") != text:
        file.write_text(text, encoding="utf-8")


def main(folder, *paths):
    alone, together = {}, {}
    for path in paths:
        for name, text in programs_in(path).items():
            (together if MANY_PRODUCTS.search(text) and ENDS_WITH_MAIN.search(text) else alone)[name] = text
    alone["joined"] = joined(together)
    for name, text in alone.items():
        save(folder / f"{name}.cpp", text)
    print(f"set(built_programs {' '.join(alone)})\nset(joined_programs {' '.join(together)})")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
