"""Reads documents with expat, as the oracle for expat_test.go.

Each line of the input is a document in base64. Each line of the output is JSON:
the document's nodes and layout as [depth, label, value], or expat's error.
"""

import base64
import json
import sys
from xml.parsers import expat


class Rows:
    """Collects expat's events as rows. Layout has the label ""."""

    def __init__(self):
        self.rows = [["0", "#document", ""]]
        self.depth = 1
        self.text = ""
        self.in_doctype = False

    def add(self, label, value=""):
        self.end_text()
        if not self.in_doctype:
            self.rows.append([str(self.depth), label, value])

    def end_text(self):
        if self.text:
            self.rows.append([str(self.depth), "#text" if self.text.strip(" \t\r\n") else "", self.text])
        self.text = ""

    def characters(self, text):
        self.text += text

    def start(self, name, attributes):
        self.add(name)
        self.depth += 1
        for i in range(0, len(attributes), 2):
            self.add("@" + attributes[i], attributes[i + 1])

    def end(self, _name):
        self.end_text()
        self.depth -= 1

    def start_doctype(self, *_):
        self.add("#doctype")
        self.in_doctype = True

    def end_doctype(self):
        self.in_doctype = False


def read(document):
    rows = Rows()
    parser = expat.ParserCreate()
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
    return {"rows": rows.rows}


for line in sys.stdin:
    print(json.dumps(read(base64.b64decode(line))))
