//go:build unix

package main

import (
	"cmp"
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

var releaseBinary = flag.String("release", "", "run the transcripts with this `binary`, to prove that they are true of it")

// A transcript, testdata/RELEASE/*.txt, tells what the command of a release
// did, and scripts may rely on. It is never edited to suit a change.
//
// A line that begins with "$ " is run by the shell, in a copy of the folder
// files beside the transcript. The lines under it are the standard output, then
// the standard error with "! " before each line, then "[exit N]" unless N is 0.
// In them "..." stands for any text within a line: it marks what was not
// promised, such as sizes and wording. Lines that begin with "# " are comments.
func TestCommandsDoWhatTheyDidInEveryRelease(t *testing.T) {
	transcripts, _ := filepath.Glob("testdata/*/*.txt")
	if len(transcripts) == 0 {
		t.Fatal("there are no transcripts")
	}
	for _, transcript := range transcripts {
		t.Run(strings.TrimPrefix(transcript, "testdata/"), func(t *testing.T) {
			f := newFolder(t)
			f.must(os.CopyFS(f.dir, os.DirFS(filepath.Join(filepath.Dir(transcript), "files"))))
			text, err := os.ReadFile(transcript)
			f.must(err)
			shell := f.shell()
			for _, step := range strings.Split("\n"+comments.ReplaceAllString(string(text), ""), "\n$ ")[1:] {
				script, want, _ := strings.Cut(step, "\n")
				if got := f.transcribe(shell(script)); !matches(got, want) {
					t.Errorf("$ %s\ngot:\n%s\nwant:\n%s", script, got, want)
				}
			}
		})
	}
}

func TestServeKeepsTheRoutesOfRelease1(t *testing.T) {
	f := newFolder(t)
	f.must(os.CopyFS(f.dir, os.DirFS("testdata/release1/files")))
	home := f.start(f.shell()("exec copse serve --addr 127.0.0.1:0 --page page shop.copse shop.xml.gz"))
	for route, want := range map[string]string{
		"":                   "200 OK text/html; charset=utf-8 <p>The page</p>",
		"index.html":         "200 OK text/html; charset=utf-8 <p>The page</p>",
		"copse.js":           "200 OK text/javascript; charset=utf-8 export {};",
		"files/shop.copse":   "200 OK application/octet-stream ...COPSE...",
		"files/shop-2.copse": "200 OK application/octet-stream ...COPSE...",
		"offline.json":       `200 OK application/json { "version": ...`,
		"documents.json":     `200 OK application/json { "documents": [ { "name": "shop", "url": "files/shop.copse", "nodes": 25, "bytes": ...`,
		"shop.copse":         "404 Not Found ...",
	} {
		reply := f.request(home+route, nil)
		got := strings.Join(append([]string{reply.status, reply.header.Get("Content-Type")}, strings.Fields(reply.body)...), " ")
		if !matches(strings.ToValidUTF8(got, "?"), want) {
			t.Errorf("/%s: got %.300q, want %q", route, got, want)
		}
	}
	reply := f.request(home+"files/shop.copse", map[string]string{"Range": "bytes=1-5"})
	f.equal("a range", reply.status+" "+reply.body, "206 Partial Content COPSE")
	reply = f.request(home+"files/shop.copse", map[string]string{"If-None-Match": reply.header.Get("ETag")})
	f.equal("a condition", reply.status, "304 Not Modified")
}

var comments = regexp.MustCompile(`(?m)^# .*\n`)

// shell returns a maker of shell commands that have copse on their PATH.
func (f folder) shell() func(script string) *exec.Cmd {
	self, bin := f.command(), f.TempDir()
	f.must(os.Symlink(cmp.Or(*releaseBinary, self.Path), filepath.Join(bin, "copse")))
	self.Env = append(self.Env, "PATH="+bin+":"+os.Getenv("PATH"))
	return func(script string) *exec.Cmd { return f.under(script, self) }
}

// transcribe runs cmd, and tells what it did in the form of a transcript.
func (f folder) transcribe(cmd *exec.Cmd) string {
	var stdout, stderr strings.Builder
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	err := cmd.Run()
	for line := range strings.Lines(stderr.String()) {
		stdout.WriteString("! " + line)
	}
	if err != nil {
		stdout.WriteString("[" + strings.Replace(err.Error(), " status", "", 1) + "]")
	}
	return stdout.String()
}

func matches(got, want string) bool {
	pattern := strings.ReplaceAll(regexp.QuoteMeta(strings.TrimRight(want, "\n")), `\.\.\.`, ".*")
	return regexp.MustCompile(`\A` + pattern + `\n?\z`).MatchString(got)
}
