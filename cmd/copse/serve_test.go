package main

import (
	"bufio"
	"io"
	"net"
	"net/http"
	"net/url"
	"os"
	"os/exec"
	"strings"
	"testing"
)

// withPage adds a tiny page to a call, so that no engine need be built.
func (f folder) withPage(args ...string) *exec.Cmd {
	f.write("page/index.html", "the page")
	return f.command(append(args, "--page", "page")...)
}

// start runs a server until the test ends, and returns its address.
func (f folder) start(cmd *exec.Cmd) string {
	f.Helper()
	stdout, err := cmd.StdoutPipe()
	f.must(err)
	f.must(cmd.Start())
	f.Cleanup(func() { _ = cmd.Wait() })
	line, err := bufio.NewReader(stdout).ReadString('\n')
	f.must(err)
	return strings.TrimSpace(strings.TrimPrefix(line, "Serving at "))
}

type reply struct {
	status, body string
	header       http.Header
}

// request returns the reply to a GET with these headers.
func (f folder) request(address string, headers map[string]string) reply {
	f.Helper()
	request, err := http.NewRequestWithContext(f.Context(), http.MethodGet, address, nil)
	f.must(err)
	for name, value := range headers {
		request.Header.Set(name, value)
	}
	request.Host = headers["Host"]
	response, err := http.DefaultClient.Do(request)
	f.must(err)
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	f.must(err)
	return reply{response.Status, string(body), response.Header}
}

// get returns a reply's status and body. An empty host is the address's own.
func (f folder) get(address, host string) (status, body string) {
	f.Helper()
	r := f.request(address, map[string]string{"Host": host})
	return r.status, r.body
}

func TestServeOffersEachFileAsABlobAndNothingElse(t *testing.T) {
	f := newFolder(t)
	blob := f.output("pack", "catalog.xml", "-o", "-")
	f.write("other/catalog.xml.gz", f.gzipped(catalog))
	f.write("ready.copse", blob)
	cmd := f.withPage("serve", "--addr", "127.0.0.1:0", "catalog.xml", "other/catalog.xml.gz", "ready.copse", "-")
	cmd.Stdin = strings.NewReader(catalog)
	home := f.start(cmd)

	_, listing := f.get(home+"documents.json", "")
	for _, name := range []string{"catalog", "catalog-2", "ready", "stdin"} {
		f.contains("the listing", listing, `"files/`+name+`.copse"`)
		_, body := f.get(home+"files/"+name+".copse", "")
		f.equal(name, body, blob)
	}
	for _, name := range []string{"catalog.xml", "ready.copse", "files/catalog.xml", "../catalog.xml"} {
		status, _ := f.get(home+name, "")
		f.equal(name, status, "404 Not Found")
	}
	status, _ := f.get(home+"files/catalog.copse", "other.example")
	f.equal("another host", status, "403 Forbidden")

	f.must(cmd.Process.Signal(os.Interrupt))
	f.must(cmd.Wait())
	f.equal("files", f.list(), "catalog.xml other page ready.copse")
}

func TestServeIsForThisComputerByDefault(t *testing.T) {
	f := newFolder(t)
	f.contains("help", f.output("serve", "--help"), `(default "127.0.0.1:8080")`)
}

func TestABusyPortIsExplainedOrAvoided(t *testing.T) {
	f := newFolder(t)
	busy, err := net.Listen("tcp", "127.0.0.1:0")
	f.must(err)
	defer busy.Close()
	addr := busy.Addr().String()
	f.contains("stderr", f.run(1, "serve", "--addr", addr).stderr, addr+" is already in use", "--addr")

	host, port, _ := net.SplitHostPort(addr)
	other, err := listen(host, port, true)
	f.must(err)
	f.must(other.Close())
}

func TestAFileAloneOpensInTheBrowser(t *testing.T) {
	f := newFolder(t)
	f.must(exec.Command("mkfifo", f.path("opened")).Run())
	f.write("browser", "#!/bin/sh\nprintf %s \"$1\" >opened\n")
	f.write("a & b.xml", catalog)
	cmd := f.withPage("a & b.xml", "--addr", "127.0.0.1:0")
	cmd.Env = append(cmd.Env, "BROWSER="+f.path("browser"))
	home := f.start(cmd)

	opened, err := url.Parse(f.read("opened"))
	f.must(err)
	f.contains("the address", opened.String(), home+"?url=")
	_, blob := f.get(home+opened.Query().Get("url"), "")
	f.equal("the document", f.pipe(blob, 0, "dump", "-").stdout, catalogDump)
}

func TestSiteWritesThePageAndListsItsBlobs(t *testing.T) {
	f := newFolder(t)
	f.finish(f.withPage("site", "out", "catalog.xml"), 0)
	f.equal("the page", f.read("out/index.html"), "the page")
	f.contains("the listing", f.read("out/documents.json"), `"url": "files/catalog.copse"`, `"nodes": 10`)

	f.finish(f.withPage("site", "out", "out/files/catalog.copse"), 0)
	f.equal("a blob that was its own input", f.output("dump", "out/files/catalog.copse"), catalogDump)

	f.finish(f.withPage("site", "failed", "absent.xml"), 1)
	f.equal("files", f.list(), "catalog.xml out page")
}
