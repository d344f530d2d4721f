package main

import (
	"archive/zip"
	"compress/gzip"
	"io"
	"os"
	"slices"
	"strings"
	"testing"
)

func (f folder) gzipped(text string) string {
	var b strings.Builder
	w := gzip.NewWriter(&b)
	_, err := io.WriteString(w, text)
	f.must(err)
	f.must(w.Close())
	return b.String()
}

// zipped returns an archive of pairs of name and content.
func (f folder) zipped(members ...string) string {
	var b strings.Builder
	archive := zip.NewWriter(&b)
	for member := range slices.Chunk(members, 2) {
		w, err := archive.Create(member[0])
		f.must(err)
		_, err = io.WriteString(w, member[1])
		f.must(err)
	}
	f.must(archive.Close())
	return b.String()
}

func TestEveryCommandTakesEveryKindOfFileByItsBytes(t *testing.T) {
	f := newFolder(t)
	blob := f.output("pack", "catalog.xml", "-o", "-")
	for kind, content := range map[string]string{"XML": catalog, "gzip": f.gzipped(catalog), "zip": f.zipped("a.xml", catalog), "blob": blob} {
		f.write("input.txt", content)
		for call, want := range map[string]string{
			"dump FILE":                 catalogDump,
			"unpack FILE":               catalog,
			"pack FILE -o -":            blob,
			"stats FILE --json":         `"nodes": 10,`,
			"find FILE //title --count": "2\n",
			"check FILE":                ": ok, 10 nodes",
		} {
			args := func(file string) []string { return strings.Fields(strings.Replace(call, "FILE", file, 1)) }
			f.contains(call+" of "+kind, f.output(args("input.txt")...), want)
			f.contains(call+" of piped "+kind, f.pipe(content, 0, args("-")...).stdout, want)
		}
	}
	f.equal("files", f.list(), "catalog.xml input.txt")
}

func TestStandardInputIsReadFromWhereTheShellLeftIt(t *testing.T) {
	f := newFolder(t)
	f.write("mail", "Subject: <b>\n"+catalog)
	f.equal("dump", f.finish(f.under(`{ read -r subject; "$@"; } <mail`, f.command("dump", "-")), 0).stdout, catalogDump)
}

func TestBadInputExitsWith1AndSaysWhatItIs(t *testing.T) {
	f := newFolder(t)
	f.write("nothing.xml", "")
	f.write("report.xml", "%PDF-1.7\n")
	f.must(os.Mkdir(f.path("many"), 0o777))
	for file, cause := range map[string]string{"nothing.xml": "empty", "report.xml": "PDF", "many": "no files", "absent.xml": "no such file"} {
		for _, command := range []string{"dump", "pack", "check"} {
			r := f.run(1, command, file)
			f.contains(command, r.stderr, file+": error: ", cause)
			f.equal(command, r.stdout, "")
		}
	}
	f.equal("files", f.list(), "catalog.xml many nothing.xml report.xml")
}

func TestOnlyAZipHasMembers(t *testing.T) {
	f := newFolder(t)
	f.output("pack", "catalog.xml")
	for _, file := range []string{"catalog.xml", "catalog.copse"} {
		for _, command := range []string{"dump", "check", "pack -o out.copse"} {
			r := f.run(1, append(strings.Fields(command), file, "--member", "a.xml")...)
			f.contains(command, r.stderr, file+": error: a member was named", "not a zip")
		}
	}
}

func TestAZipGivesItsLargestMemberOrTheOneNamed(t *testing.T) {
	f := newFolder(t)
	f.write("a.zip", f.zipped("small.xml", "<a/>", "large.xml", catalog))

	r := f.run(0, "dump", "a.zip")
	f.equal("the default", r.stdout, catalogDump)
	f.contains("the note", r.stderr, "a.zip: note: reading large.xml", "--member", "small.xml")
	f.equal("the named", f.output("dump", "a.zip", "--member", "small.xml"), "0\t#document\n1\ta\n")
	f.contains("an absent one", f.run(1, "dump", "a.zip", "--member", "other.xml").stderr, "other.xml")
}

func TestWarningsGiveThePlaceAndAreCountedPastTheCap(t *testing.T) {
	f := newFolder(t)
	f.write("a.xml", "<a>\n"+strings.Repeat("x & y\n", 2000)+"</a>")
	packing := f.run(0, "pack", "a.xml").stderr
	f.contains("pack", packing, "a.xml:2:3: warning: ", "a.xml: note: ", "in all, 2,000 bare-ampersand\n")
	if lines := strings.Count(packing, "\n"); lines > 200 {
		t.Errorf("%d lines of warnings", lines)
	}
	f.equal("what the blob keeps", f.run(0, "check", "a.copse").stderr, strings.ReplaceAll(packing, "a.xml", "a.copse"))
}

func TestStrictStopsAtTheFirstBreach(t *testing.T) {
	f := newFolder(t)
	f.write("a.xml", "<a>\nx & y</a>")
	f.contains("XML", f.run(1, "pack", "--strict", "a.xml").stderr, "a.xml:2:", ": error: ")
	f.equal("files", f.list(), "a.xml catalog.xml")

	f.run(0, "pack", "a.xml")
	f.contains("its blob", f.run(1, "pack", "--strict", "a.copse", "-o", "b.copse").stderr, "a.copse:2:3: error: ")
	f.output("pack", "--strict", "catalog.xml")
}

func TestStemDropsExtensionsButNotVersions(t *testing.T) {
	for file, want := range map[string]string{
		"a.xml": "a", "dir.d/a": "a", "a.XML.gz": "a", "a.zip": "a", "a.copse": "a", "a.xml.copse": "a", "a.rdf.bz2": "a",
		"Gtk-3.0.gir": "Gtk-3.0", "Gtk-3.0.copse": "Gtk-3.0", "a.b.xml": "a.b", "a.b.copse": "a.b", ".xml": ".xml", "-": "stdin",
	} {
		if got := stem(file); got != want {
			t.Errorf("stem(%q) = %q, want %q", file, got, want)
		}
	}
}

func TestUnpackSaysWhenTheResultIsStillNotXML(t *testing.T) {
	f := newFolder(t)
	f.write("log.xml", "<a>&</a><b/>")
	f.run(0, "pack", "log.xml")
	r := f.run(0, "unpack", "log.copse")
	f.contains("the document", r.stdout, "<a>&amp;</a><b/>")
	f.equal("the warning", r.stderr, "log.copse: warning: the result is not well-formed XML: it has several root elements (node 3)\n")
	f.equal("the warnings of a sound part", f.run(0, "unpack", "log.copse", "--node", "/a").stderr, "")
}
