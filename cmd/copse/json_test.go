package main

import (
	"strings"
	"testing"
)

func TestCommandsTakeJSON(t *testing.T) {
	const text = `{"a": [{"n": 2.00}, {"n": 1e400}], "n": "top"}` + "\n"
	f := newFolder(t)
	f.write("d.json", text)
	for call, want := range map[string]string{
		"unpack d.json":                         text,
		"unpack d.json --node $.a[1]":           `{"n": 1e400}`,
		"find d.json $..n":                      "$.n\t\"top\"\n$.a[0].n\t2.00\n$.a[1].n\t1e400\n",
		"find d.json $.a[1,0,1].n --values":     "1e400\n2.00\n1e400\n",
		"find d.json $.a[1,0,1] --count":        "3\n",
		"find d.json .a[] --subtrees":           "{\"n\":2.00}\n{\"n\":1e400}\n",
		"find d.json .a[0] --subtrees --indent": "{\n  \"n\": 2.00\n}\n",
		"find d.json length($.a)":               "2\n",
	} {
		f.equal(call, f.output(strings.Fields(call)...), want)
	}
	f.contains("a mistake", f.run(2, "find", "d.json", "$.a[").stderr, "JSONPath", "column 5")
	f.contains("strict mode", f.pipe("[1,]", 1, "pack", "-", "--strict").stderr, ":1:4:", "comma")
}

func TestFromOverrulesWhatTheBytesSuggest(t *testing.T) {
	f := newFolder(t)
	f.equal("as JSON", f.pipe("<a/>\n[1]", 0, "find", "-", "$[*]", "--values", "--from", "json").stdout, "<a/>\n[1]\n")
	f.equal("as XML", f.pipe(`["<a>1</a>"]`, 0, "find", "-", "//a", "--values", "--from", "xml").stdout, "1\n")
	f.contains("another", f.run(2, "dump", "catalog.xml", "--from", "yaml").stderr, "xml and json")
}
