package main

import (
	"os"
	"strings"
	"testing"
)

func TestAnArchiveIsOneDocument(t *testing.T) {
	f := newJobsFolder(t)
	var titles string
	for _, n := range []string{"1", "2", "3"} {
		titles += "articles/a" + n + ".xml:/article/title\t<title>Study " + n + "</title>\n"
	}
	f.equal("a tar", f.output("find", "many.tar.gz", "//title"), titles)
	f.equal("a zip", f.output("find", "many.zip", "//title", "--all"), titles)
	f.equal("a piped tar", f.pipe(f.read("many.tar.gz"), 0, "find", "-", "//title").stdout, titles)
	f.equal("a 7z", f.output("find", "dump.7z", "//row/@Id"), "Posts.xml:/posts/row[1]/@Id\t1\nPosts.xml:/posts/row[2]/@Id\t2\n")
	f.equal("a piped 7z", f.pipe(f.read("dump.7z"), 0, "find", "-", "//row", "--count").stdout, "2\n")

	f.output("pack", "many.tar.gz")
	f.output("pack", "many.copse", "--best", "-o", "again.copse")
	f.equal("a line", f.output("find", "again.copse", "articles/a2.xml://title", "-n", "--values"), "2\tStudy 2\n")
	f.contains("a choice", f.run(2, "find", "many.zip", "/", "--all", "--member", "a").stderr, "only one of --all and --member")
}

func TestAFolderAndSeveralFilesAreOneDocument(t *testing.T) {
	f := newFolder(t)
	f.write("shop/a.xml", "<order>\n<total>1</total></order>")
	f.write("shop/late/b.xml", "<order><total>2</total>\n & </order>")
	f.write("shop/late/c.json", `{"total": 4}`)
	f.write("shop/logo.png", "\x89PNG")
	f.write("shop/void.xml", "")
	warnings := func(dir string) []string {
		return []string{dir + "/late/b.xml:2:2: warning: ", dir + "/logo.png: note: ", "PNG", dir + "/void.xml: warning: ", "empty"}
	}

	r := f.run(0, "find", "shop/", "sum(//total)")
	f.equal("a sum", r.stdout, "3\n")
	f.contains("warnings", r.stderr, warnings("shop")...)
	f.equal("a table", f.run(0, "table", "shop", "/order", "--column", "file", "--column", "total", "--sort=-total", "--as", "tsv").stdout,
		"file\ttotal\nlate/b.xml\t2\na.xml\t1\n")
	f.equal("a file", f.run(0, "unpack", "shop", "--node", "late/c.json").stdout, `{"total": 4}`)
	f.equal("a folder", f.run(0, "unpack", "shop", "--node", "late").stdout,
		"==> late/b.xml <==\n<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<order><total>2</total>\n &amp; </order>\n==> late/c.json <==\n{\"total\": 4}")
	f.contains("strictness", f.run(1, "pack", "shop", "--strict").stderr, "shop/late/b.xml:2:2: error: ")
	f.run(0, "pack", "shop/")
	f.contains("a blob's warnings", f.run(0, "check", "shop.copse").stderr, warnings("shop.copse")...)

	f.equal("text", f.output("find", "shop/a.xml", "shop/late/c.json", "--text", "total"),
		"shop/a.xml:/order/total\t<total>1</total>\nshop/late/c.json:$.total\t4\n")
	whole := f.path("shop/late/c.json")
	path, _, _ := strings.Cut(f.output("find", "shop/a.xml", whole, ".total"), "\t")
	f.equal("an absolute name", f.output("find", "shop/a.xml", whole, path), whole+":$.total\t4\n")
	f.contains("a missing file", f.run(1, "find", "shop/a.xml", "absent.xml", "/").stderr, "absent.xml: error: ")

	if os.Geteuid() != 0 { // who can read anything
		f.must(os.Chmod(f.path("shop/a.xml"), 0))
		r = f.run(0, "find", "shop", "sum(//total)")
		f.contains("a locked file", r.stdout+r.stderr, "2\n", "shop/a.xml: warning: permission denied")
	}
}
