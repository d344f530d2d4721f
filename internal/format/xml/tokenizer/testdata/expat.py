"""Reads documents with expat, as the oracle for expat_test.go.

Each line of the input is a document in base64. Each line of the output is JSON:
the document's nodes and layout as [depth, label, value] and the line of each
node, or expat's error.
"""

import base64
import json
import re
import sys
from xml.parsers import expat

ATTRIBUTE = re.compile(rb"""[ \t\r\n]+([^=]+=[ \t\r\n]*(?:"[^"]*"|'[^']*'))""")
LINE_END = re.compile(rb"\r\n?|\n")


class Rows:
    """Collects expat's events as rows. Layout has the label ""."""

    def __init__(self, document, parser):
        self.document, self.parser = document, parser
        self.rows = [["0", "#document", ""]]
        self.lines = [1]
        self.text_line = 0
        self.depth = 1
        self.text = ""
        self.in_doctype = False

    def add(self, label, value="", line=None):
        self.end_text()
        if not self.in_doctype:
            self.rows.append([str(self.depth), label, value])
            self.lines.append(self.parser.CurrentLineNumber if line is None else line)

    def end_text(self):
        if self.text:
            self.rows.append([str(self.depth), "#text" if self.text.strip(" \t\r\n") else "", self.text])
        if self.text.strip(" \t\r\n"):
            self.lines.append(self.text_line)
        self.text = ""

    def characters(self, text):
        if not self.text:
            self.text_line = self.parser.CurrentLineNumber
        self.text += text

    def start(self, name, attributes):
        self.add(name)
        self.depth += 1
        # Expat places only the tag. In an entity, that is at the reference.
        tag = self.document[self.parser.CurrentByteIndex :]
        written = ATTRIBUTE.finditer(tag)
        for i in range(0, len(attributes), 2):
            below = len(LINE_END.findall(tag, 0, next(written).start(1))) if tag.startswith(b"<") else 0
            self.add("@" + attributes[i], attributes[i + 1], self.parser.CurrentLineNumber + below)

    def end(self, _name):
        self.end_text()
        self.depth -= 1

    def start_doctype(self, *_):
        self.add("#doctype", line=0)  # expat tells of it only once it is past the name
        self.in_doctype = True

    def end_doctype(self):
        self.in_doctype = False


def read(document):
    parser = expat.ParserCreate()
    rows = Rows(document, parser)
    parser.ordered_attributes = parser.specified_attributes = True
    parser.SetParamEntityParsing(expat.XML_PARAM_ENTITY_PARSING_ALWAYS)
    parser.StartElementHandler = rows.start
    parser.EndElementHandler = rows.end
    parser.CharacterDataHandler = rows.characters
    parser.StartDoctypeDeclHandler = rows.start_doctype
    parser.EndDoctypeDeclHandler = rows.end_doctype
    parser.CommentHandler = lambda text: rows.add("#comment", text)
    parser.ProcessingInstructionHandler = lambda target, text: rows.add("?" + target, text)
    try:
        parser.Parse(document, True)
    except expat.ExpatError as error:
        return {"error": expat.ErrorString(error.code), "line": error.lineno}
    except (LookupError, ValueError) as error:
        return {"error": "unknown encoding: " + str(error), "line": 1}
    return {"rows": rows.rows, "lines": rows.lines}


for line in sys.stdin:
    print(json.dumps(read(base64.b64decode(line))))
