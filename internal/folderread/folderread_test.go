package folderread_test

import (
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/event"
	"github.com/copse/copse/internal/folderread"
	"github.com/copse/copse/internal/folderread/foldertest"
	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/format/json/jsontest"
	"github.com/copse/copse/internal/formats"
	"github.com/copse/copse/internal/input"
	"github.com/copse/copse/internal/input/decoded"
	"github.com/copse/copse/internal/lines"
	"github.com/copse/copse/internal/pack"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// texts each leave a reader in a state that the next file must not inherit.
var texts = []string{
	"<a x='1'>one\n<b/></a>\n",
	"<?xml version='1.1' standalone='yes'?>\n<a\n x='&#1;'>&#10;</a>",
	"<a>&#1;</a>",
	"<!DOCTYPE a [<!ENTITY e '<b>in</b>'><!ATTLIST a x NMTOKENS #IMPLIED>]><a x=' p  q '>&e;</a>",
	"<a x=' p  q '>&e;&nbsp;</a>",
	"<!DOCTYPE a [<!ENTITY e '<b>open'>]><a>&e;",
	"<a><b><c x='1' x='cut",
	"<a></b></c><!-- cut",
	"<a><![CDATA[cut",
	"<r><2023>x</2023></r>",
	"<r>1 <2023> 2</r><r/>",
	"<?xml version='1.0' encoding='ISO-8859-1'?><a>caf\xE9</a>",
	"<?xml version='1.0' encoding='ISO-8859-1'?><a>café</a>",
	"\xFF\xFE<\x00a\x00/\x00>\x00",
	"<a>\xC3",
	"<!-- no root -->",
	`{"a": 1, "b": {"a": [2]}}`,
	`{"a": 1, "a": 2}`,
	"\uFEFF// note\n{'a':\n True,}",
	`{"a": {"b": {"a": "cut`,
	"{\"a\":1}\nnot JSON\n{\"new\":\n{\"a\":2}\r\n",
	"[1,\n2]\n\n",
	"\x89PNG",
	"",
}

// describe lists the nodes of a file with their lines, its layout and its warnings.
func describe(doc format.Document, root int) string {
	var b strings.Builder
	table, end, skipped := lines.New(doc), root, doc.Attributes(doc.Tree().Select(root))
	err := format.WalkAlone(doc.Blob(), root, func(it *blob.Item) error {
		if it.Op == event.Open || it.Op == event.Leaf {
			fmt.Fprintf(&b, "\nline %d: %d %s ", must(table.Of(it.Node)), it.Depth, doc.Name(it.Label).Text)
			end = it.Node
		}
		b.Write(it.Text)
		return nil
	})
	for _, w := range doc.Report().Warnings {
		if root <= w.Node && w.Node <= end {
			fmt.Fprintf(&b, "\n%d:%d at %d: %s", w.Line, w.Column, max(w.Node-root-skipped, 0), w.Message)
		}
	}
	return must(&b, err).String()
}

func alone(text string) (doc format.Document, err error) {
	src, err := input.Open(strings.NewReader(text), input.Options{})
	if err != nil {
		return doc, err
	}
	var file pack.Memory
	if _, err := blob.Write(&file, src, blob.Options{Format: src.Format()}); err != nil {
		return doc, err
	}
	return formats.Of(must(blob.Open(&file)))
}

func checkEachIsAsAlone(t *testing.T, texts ...string) {
	t.Helper()
	var given []foldertest.File
	for i, text := range texts {
		given = append(given, foldertest.File{Name: fmt.Sprintf("%s%d\n.xml", []string{"", "d/", "d/e/"}[i%3], i), Text: text})
	}
	doc := foldertest.Document(t, given)
	files := format.NewFiles(doc.Blob())
	for i, file := range slices.Collect(files.In(0)) {
		own, err := alone(texts[i])
		switch {
		case files.Path(file.From) != given[i].Name:
			t.Fatalf("file %d is called %q", i, files.Path(file.From))
		case (err != nil) != (file.Format == ""):
			t.Fatalf("%q has the format %q, and alone gives the error %v", texts[i], file.Format, err)
		case err == nil:
			if got, want := describe(doc, file.From), describe(own, 0); got != want {
				t.Fatalf("after %.300q:\n%.2000s\nbut alone:\n%.2000s", texts[:i], got, want)
			}
		}
	}
}

func TestEachFileIsReadAsItWouldBeAlone(t *testing.T) {
	for _, first := range texts {
		var pairs []string
		for _, second := range texts {
			pairs = append(pairs, first, second)
		}
		for some := range slices.Chunk(pairs, 12) { // with more, not all warnings would be listed
			checkEachIsAsAlone(t, some...)
		}
	}
}

func TestFilesOfManyBatchesAndBlocks(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 4))
	long := "<r>" + strings.Repeat("<a\nx='1'>&#10;é</a>\n", 9000) + strings.Repeat("a line\n", 60_000) + "</r>"
	checkEachIsAsAlone(t, texts[0], long, jsontest.Random(rng), `["`+strings.Repeat(`\n`, 300_000)+"\",\n1]", long, texts[0])
}

func FuzzEachFileIsReadAsItWouldBeAlone(f *testing.F) {
	for i, text := range texts {
		f.Add(text, texts[(i+1)%len(texts)])
	}
	f.Fuzz(func(t *testing.T, first, second string) {
		// Alone, a file need not begin as its format does, and an archive is no folder.
		for _, text := range []string{first, second} {
			if len(text) > 2000 || strings.IndexAny(text, "<{") != 0 || strings.Contains(text, "ustar") {
				return
			}
			if doc, err := alone(text); err == nil && len(doc.Report().Warnings) > format.WarningsPerKind/2 {
				return
			}
		}
		checkEachIsAsAlone(t, first, second)
	})
}

// outline shows the entries of a document, and the causes in them.
func outline(doc format.Document) string {
	var b strings.Builder
	_ = doc.Walk(0, func(it *blob.Item) error {
		if it.Op == event.Leaf && format.IsFolderLabel(doc.Name(it.Label)) {
			fmt.Fprintf(&b, "%d:%.40s ", it.Depth-1, it.Text)
		}
		return nil
	})
	return strings.TrimSpace(b.String())
}

func TestFoldersFollowFromNames(t *testing.T) {
	for names, want := range map[string]string{
		"a/b/x a/b/y a/c/x z":       "1:a 2:b 3:x 3:y 2:c 3:x 1:z",
		"a/x b/x a/y":               "1:a 2:x 1:b 2:x 1:a 2:y",
		"a/a/x b/a/x":               "1:a 2:a 3:x 1:b 2:a 3:x",
		"../x a/../../x":            "1:.. 2:x 1:a 2:.. 3:.. 4:x",
		"a/x a/x b/x a/x":           "1:a 2:x 2:x (2) 1:b 2:x 1:a 2:x (3)",
		"x x\u00A0(2) x x\u00A0(2)": "1:x 1:x (2) 1:x (2) (2) 1:x (2) (3)",
	} {
		var files []foldertest.File
		for name := range strings.SplitSeq(names, " ") {
			files = append(files, foldertest.File{Name: strings.ReplaceAll(name, "\u00A0", " "), Text: "<a/>"})
		}
		if got := outline(foldertest.Document(t, files)); got != want {
			t.Errorf("%s: got %s, want %s", names, got, want)
		}
	}
	deep := foldertest.Document(t, foldertest.Files(strings.Repeat("d/", 100_000)+"x", "<a/>"))
	if height := deep.Tree().Height(); height > 210 {
		t.Errorf("a name of 100,000 folders gives a height of %d", height)
	}
}

// failing makes the text of each file whose name begins with "bad" fail at its end.
type failing struct{ decoded.Members }

type failingSource struct {
	decoded.Source
	text io.Reader
}

func (s failingSource) Read(p []byte) (int, error) { return s.text.Read(p) }

func (f failing) Next() (decoded.Member, error) {
	m, err := f.Members.Next()
	if strings.HasPrefix(m.Name, "bad") {
		m.Source = failingSource{m.Source, io.MultiReader(m.Source, iotest.ErrReader(errors.New("the disk broke")))}
	}
	return m, err
}

var troubled = foldertest.Files(
	"a.png", "\x89PNG",
	"bad.json", "["+strings.Repeat(`{"k": [1]},`, 120_000),
	"bad.xml", "<r>"+strings.Repeat("<a>text</a>", 30_000)+"<unseen>",
	"bad2.xml", "<lost>",
	"empty.xml", "",
	"good.xml", "<r><unseen/><lost/>&</r>",
)

func TestAFileThatFailsStopsNothing(t *testing.T) {
	doc := foldertest.Open(t, foldertest.Pack(t, folderread.New(failing{foldertest.Members(troubled)}, decoded.Options{})))
	want := "1:a.png 1:not XML or JSON: this is a PNG image 1:bad.json 1:the disk broke 1:bad.xml 1:the disk broke " +
		"1:bad2.xml 1:the disk broke 1:empty.xml 1:not XML or JSON: this is an empty file 1:good.xml"
	if got := outline(doc); got != want {
		t.Errorf("got %s", got)
	}
	var warned []string
	for _, w := range doc.Report().Warnings {
		warned = append(warned, fmt.Sprint(w.File, ":", w.Line, " ", w.Kind))
	}
	want = "a.png:0 other-file, bad.json:0 unread-file, bad.xml:0 unread-file, bad2.xml:0 unread-file, empty.xml:0 unread-file, good.xml:1 bare-ampersand"
	if got := strings.Join(warned, ", "); got != want {
		t.Errorf("the warnings are %s", got)
	}
	// The fault is no part of a file, which is written as far as it was read.
	for expr, want := range map[string]string{
		"count(/r/a) > 20000": "true", "count(/node())": "2", "count(/r/unseen | /r/lost)": "2",
		"length($) > 20000": "true", "count($[0].k)": "1", "count($..[?@ == 'the disk broke'])": "0",
	} {
		if got := must(must(doc.Format.Compile(expr)).Value(format.Env{Doc: doc.Blob(), Poll: func(int) error { return nil }})); got != want {
			t.Errorf("%s gives %s", expr, got)
		}
	}
	var text strings.Builder
	var caveats []string
	err := doc.Format.Write(&text, doc, 0, format.WriteOptions{Warn: func(caveat string) { caveats = append(caveats, caveat) }})
	if err != nil || strings.Contains(text.String(), "broke") || !slices.Contains(caveats, "bad.xml is not whole: the disk broke") {
		t.Errorf("writing gives %v, with the caveats %q", err, caveats)
	}
}

func readAll(r event.Reader) (err error) {
	for b := new(event.Batch); err == nil; {
		err = r.Next(b)
	}
	return err
}

func TestStrictReadingNamesTheFileAndPassesOverImages(t *testing.T) {
	err := readAll(folderread.New(foldertest.Members(slices.Concat(troubled[:1], troubled[5:])), decoded.Options{Strict: true}))
	if _, ok := errors.AsType[*format.SyntaxError](err); !ok || !strings.HasPrefix(err.Error(), "good.xml: line 1, column 20") {
		t.Errorf("got %v", err)
	}
}

func TestALimitGivesTheStartOfTheDocumentQuietly(t *testing.T) {
	files := foldertest.Files("a/1.xml", "<!-- c --><r><a>text</a></r>", "a/2.json", `{"k": [1, 2]}`, "b/3.xml", "<r/>")
	whole, size := outline(foldertest.Document(t, files)), len(files[0].Text+files[1].Text+files[2].Text)
	for limit := 1; limit <= size; limit++ {
		r := folderread.New(foldertest.Members(files), decoded.Options{Limit: int64(limit)})
		doc := foldertest.Open(t, foldertest.Pack(t, r))
		if got := outline(doc); !strings.HasPrefix(whole, got) || r.Truncated() != (limit < size) || len(doc.Report().Warnings) > 0 {
			t.Errorf("with %d bytes: %s, truncated %v, %v", limit, got, r.Truncated(), doc.Report())
		}
	}
}

func TestASmallFileNeedsNoBuffersOfItsOwn(t *testing.T) {
	const count = 4000
	var files []foldertest.File
	for i := range count {
		files = append(files, foldertest.File{Name: fmt.Sprint(i), Text: []string{texts[0], texts[16]}[i%2]})
	}
	r := folderread.New(foldertest.Members(files), decoded.Options{})
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	err := readAll(r)
	runtime.ReadMemStats(&after)
	if each := (after.TotalAlloc - before.TotalAlloc) / count; each > 2000 || !errors.Is(err, io.EOF) {
		t.Errorf("each file takes %d bytes (%v)", each, err)
	}
}
