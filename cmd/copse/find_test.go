package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// newJobsFolder returns a folder with the files of jobs that people bring.
func newJobsFolder(t *testing.T) folder {
	f := newFolder(t)
	f.must(os.CopyFS(f.dir, os.DirFS("testdata/jobs")))
	return f
}

// A job is a call, whose arguments are parted by two spaces, and all that it prints.
type job struct{ call, stdout, stderr string }

func (f folder) do(jobs ...job) {
	f.Helper()
	for _, j := range jobs {
		r := f.run(0, strings.Split(j.call, "  ")...)
		f.equal(j.call, r.stdout, j.stdout)
		f.equal(j.call+", on stderr", r.stderr, j.stderr)
	}
}

func TestValuesAndSubtreesComeOutWhole(t *testing.T) {
	const (
		url = "https://shop.example.org/catalogue/garden/hand-tools/pruning/" +
			"bypass-secateurs-with-rotating-handle-and-spare-blade-left-handed?colour=green&size=medium&ref=sitemap-"
		order1 = `<order id="1"><line sku="a"><qty>2</qty></line><line sku="b"><qty>1</qty></line></order>`
		order3 = `<order id="3"><line sku="a"><qty>5</qty></line></order>`
	)
	newJobsFolder(t).do(
		job{"find  sitemap.xml  //loc  --values", url + "1\n" + url + "2\nhttps://shop.example.org/Feed.xml\n", ""},
		job{"find  orders.xml  //order | //order[1]/@id  --values  -0", "21\x001\x007\x005\x00", ""},
		job{"find  orders.xml  //line/string(@sku)  --values  -0", "a\x00b\x00c\x00a\x00", ""},
		job{`find  orders.xml  //order[line/@sku="a"]  --subtrees`, order1 + "\n" + order3 + "\n", ""},
		job{"find  orders.xml  //order[3]/line  --subtrees  --indent", "<line sku=\"a\">\n  <qty>5</qty>\n</line>\n", ""},
		job{"find  prefixes.xml  //r:period  --subtrees", `<r:period xmlns:r="urn:example:report" id="a"/>` + "\n", ""},
		job{
			`unpack  orders.xml  --node  //order[line/@sku="a"]`, order1,
			"orders.xml: note: more nodes match, and this is only the first; find --subtrees writes them all\n",
		},
		job{"find  soap.xml  //Result", "/s:Envelope/s:Body/Result\t" + `<Result>&lt;jobs>&lt;job id="7">R&amp;amp;D&lt;/job>&lt;/jobs></Result>` + "\n", ""},
	)
}

func TestJSONIsFoundByItsRowsAndComesOutOnOneLine(t *testing.T) {
	f := newFolder(t)
	f.write("a.json", `[{"name": "doom", "year": 1993}, {"year": 7, "id": 1993}]`)
	f.do(
		job{"find  a.json  --text  year: 1993", "$[0].year\t1993\n", ""},
		job{`find  a.json  --text  name: "doom"  --values`, "doom\n", ""},
		job{"find  a.json  $[1]  --subtrees", `{"year":7,"id":1993}` + "\n", ""},
	)
}

func TestFindGoesToALineAndNumbersItsMatches(t *testing.T) {
	f := newJobsFolder(t)
	f.run(0, "pack", "parts.xml")
	for _, file := range []string{"parts.xml", "parts.copse"} {
		f.do(
			job{"find  " + file + "  --line  54", "/parts/part[18]/weight\t<weight>heavy</weight>\n", ""},
			job{"find  " + file + "  --text  heavy  -n  --values", "54\theavy\n", ""},
		)
		f.contains("past the end", f.run(1, "find", file, "--line", "5000").stderr, "there is no line 5000: the last is")
	}
	f.write("a.json", "[\n {\"a\":\n  \"x\\ny\"},\n 2]")
	f.do(job{"find  a.json  $..*  -n  --subtrees", "2\t{\"a\":\"x\\ny\"}\n4\t2\n2\t\"x\\ny\"\n", ""})
	for _, wrong := range [][]string{{"--line", "0"}, {"//a", "--line", "1"}, {"//a", "-n", "--count"}, {"count(//a)", "-n"}} {
		f.run(2, append([]string{"find", "parts.xml"}, wrong...)...)
	}
	golden, err := filepath.Abs("../../core/blob/testdata/v1-plain.copse")
	f.must(err)
	f.contains("an old blob", f.run(1, "find", golden, "//none", "-n").stderr, "this blob has no line numbers")
}

func TestAnEncodingCanBeNamed(t *testing.T) {
	f := newJobsFolder(t)
	f.do(job{"find  cp1251.xml  --text  Дверь  --encoding  windows-1251  --count", "1\n", ""})
	f.contains("without it", f.run(0, "find", "cp1251.xml", "--text", "Дверь").stderr, "--encoding windows-1251")
	f.contains("a wrong name", f.run(2, "dump", "cp1251.xml", "--encoding", "klingon").stderr, `no encoding is called "klingon"`)
	f.run(0, "pack", "cp1251.xml", "--encoding", "cp1251")
	f.contains("a blob", f.run(1, "dump", "cp1251.copse", "--encoding", "cp1251").stderr, "decoded already")
}

func TestElementsWithForbiddenNamesAreFoundByTheirPaths(t *testing.T) {
	f := newJobsFolder(t)
	const path = "/sales/*[name()='2024']/units"
	found := f.run(0, "find", "digit-names.xml", path)
	f.equal("digits", found.stdout, path+"\t<units>9</units>\n")
	f.contains("their warning", found.stderr, "digit-names.xml:2:2: warning: 2023 is not a valid name")
	f.contains("writing them", f.run(0, "unpack", "digit-names.xml").stderr, "not well-formed XML: 2023 is not a valid name")
	f.equal("a root", f.run(0, "dump", "bad-root-name.xml").stdout, "0\t#document\n1\tgröße×2\n2\t#text\t\"x\"\n")
}

func TestUnpackIndents(t *testing.T) {
	f := newJobsFolder(t)
	f.contains("orders", f.output("unpack", "orders.xml", "--indent"),
		"?>\n<orders>\n  <order id=\"1\">\n    <line sku=\"a\">\n      <qty>2</qty>\n    </line>\n", "\n  </order>\n</orders>\n")
}

func TestQuestionsOfXPath2AreAnswered(t *testing.T) {
	newJobsFolder(t).do(
		job{`find  sitemap.xml  //loc[ends-with(., ".xml")]  --count`, "1\n", ""},
		job{"find  sitemap.xml  distinct-values(//priority)", "0.5\n0.9\n", ""},
		job{"find  sitemap.xml  distinct-values(//priority)  --count", "2\n", ""},
		job{"find  sitemap.xml  //url/string(priority)", "0.5\n0.5\n0.9\n", ""},
		job{`find  health.xml  //Record[@startDate ge "2024-01-01"]  --count`, "3\n", ""},
		job{"find  prefixes.xml  //*:period/@id  --values", "a\nb\nc\n", ""},
		job{"find  accents.xml  --text  café  --count", "2\n", ""},
		job{"find  accents.xml  --text  λογος  --count", "0\n", ""},
		job{"find  accents.xml  --text  λογος  --ignore-accents  --values", "ὁ λόγος\n", ""},
		job{"find  accents.xml  --text  izmir  --ignore-accents  --values", "İzmir\n", ""},
	)
}

func TestAQueryThatFindsNothingSaysWhy(t *testing.T) {
	notes := func(file string, lines ...string) string {
		return file + ": note: " + strings.Join(lines, "\n"+file+": note: ") + "\n"
	}
	newJobsFolder(t).do(
		job{`find  health.xml  //Record[@startDate >= "2024-01-01"]`, "", notes("health.xml",
			`>= compares numbers, and "2024-01-01" is not one; ge compares text, which puts such dates in order`,
			`try //Record[@startDate ge "2024-01-01"]`)},
		job{"find  soap.xml  //Body", "", notes("soap.xml", "the document has no Body, but it has s:Body", "try //s:Body")},
		job{"find  soap.xml  count(//result)", "0\n", notes("soap.xml", "the document has no result, but it has Result", "try count(//Result)")},
		job{"find  orders.xml  --text  line[qty>4]  --count", "0\n", notes("orders.xml",
			"this was sought as text, but it looks like XPath", "try //line[qty>4]")},
		job{"find  orders.xml  //line[qty>40]", "", ""},
	)
}

func TestFindRefusesFlagsThatContradict(t *testing.T) {
	f := newFolder(t)
	for call, want := range map[string]string{
		"//book --values --subtrees": "only one of",
		"//book --count --values":    "only one of",
		"//book -0":                  "-0 goes with --values",
		"//book --indent":            "--indent goes with --subtrees",
		"//book/name() --subtrees":   "selects nodes",
		"//book --ignore-accents":    "go with --text",
	} {
		f.contains(call, f.run(2, strings.Fields("find catalog.xml "+call)...).stderr, want)
	}
}
