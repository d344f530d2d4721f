"""Prints a table of an XML file as `copse table --as ndjson` should, from expat and nothing of Copse's.

    table_oracle.py FILE ROW plain|sorted|counted PATH...

The rows are the elements called ROW, and each PATH is names between slashes. `sorted` sorts by the
first column, downwards, and `counted` counts its values.
"""

import collections
import decimal
import json
import re
import sys
from xml.etree.ElementTree import TreeBuilder
from xml.parsers import expat

NUMBER = re.compile(r"\s*[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]{1,4})?\s*")


def parse(path):
    """Returns the root, with names as the file writes them."""
    builder, parser = TreeBuilder(), expat.ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = builder.start, builder.end, builder.data
    with open(path, "rb") as file:
        parser.ParseFile(file)
    return builder.close()


def values(element, names):
    if not names:
        return ["".join(element.itertext())]
    if names[0].startswith("@"):
        return [value for name, value in element.items() if name == names[0][1:]]
    return [value for child in element if child.tag == names[0] for value in values(child, names[1:])]


def ordered(items, text, reverse):
    """Puts numbers first, then other text, and then what is empty."""
    numbers = [item for item in items if NUMBER.fullmatch(text(item))]
    words = [item for item in items if text(item) and not NUMBER.fullmatch(text(item))]
    numbers.sort(key=lambda item: decimal.Decimal(text(item)), reverse=reverse)
    words.sort(key=text, reverse=reverse)
    return numbers + words + [item for item in items if not text(item)]


def main(file, name, task, *paths):
    rows = [[values(element, path.split("/")) for path in paths] for element in parse(file).iter(name)]
    if task == "counted":
        counts = collections.Counter(value for row in rows for value in set(filter(None, row[0])) or [""])
        for value in sorted(ordered(sorted(counts), str, False), key=counts.get, reverse=True):
            print(json.dumps({paths[0]: value, "count": counts[value]}))
        return
    if task == "sorted":
        rows = ordered(rows, lambda row: "\n".join(row[0]) if any(row[0]) else "", True)
    for row in rows:
        print(json.dumps({path: cell if len(cell) > 1 else cell[0] for path, cell in zip(paths, row) if cell}))


main(*sys.argv[1:])
