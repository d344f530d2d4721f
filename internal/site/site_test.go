package site

import (
	"compress/gzip"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"io"
	"io/fs"
	"maps"
	"net/http"
	"net/http/httptest"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
)

func testPage() fstest.MapFS {
	return fstest.MapFS{
		"index.html":        {Data: []byte("<title>page</title>")},
		"sw.js":             {Data: []byte("const NAMES = [/* names */];")},
		"wasm/viewer.wasm":  {Data: []byte("engine")},
		"samples/big.copse": {Data: []byte("sample")},
		"types.d.ts":        {Data: []byte("types")},
		".hidden/a.js":      {Data: []byte("hidden")},
	}
}

func testSite(page fs.FS) *Site {
	return New(page, []Document{{Name: "my #1", ID: "id", Nodes: 3, Size: 10, Blob: strings.NewReader("0123456789")}})
}

const documentURL = "/files/my%20%231.copse"

// get makes a request with the given pairs of header and value.
func get(h http.Handler, target string, headers ...string) *httptest.ResponseRecorder {
	r, w := httptest.NewRequest(http.MethodGet, target, nil), httptest.NewRecorder()
	for pair := range slices.Chunk(headers, 2) {
		r.Header.Set(pair[0], pair[1])
	}
	h.ServeHTTP(w, r)
	return w
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestServesOnlyThePageAndTheDocuments(t *testing.T) {
	s := testSite(testPage())
	for _, target := range []string{"/", "/?url=a", "/index.html", "/wasm/viewer.wasm", "/documents.json", documentURL} {
		if w := get(s, target); w.Code != http.StatusOK || w.Header().Get("Content-Security-Policy") != policy {
			t.Errorf("%s: status %d, headers %v", target, w.Code, w.Header())
		}
	}
	for _, target := range []string{"/wasm", "/wasm/", "/files/", "/files/b.copse", "/types.d.ts", "/.hidden/a.js", "/wasm/../index.html", "/%2e%2e/a.js"} {
		if w := get(s, target); w.Code != http.StatusNotFound {
			t.Errorf("%s: status %d, want 404", target, w.Code)
		}
	}
	w := httptest.NewRecorder()
	if s.ServeHTTP(w, httptest.NewRequest(http.MethodPut, "/", nil)); w.Code != http.StatusMethodNotAllowed {
		t.Errorf("PUT: status %d, want 405", w.Code)
	}
}

func TestBlobsComeByRangesAndNeverCompressed(t *testing.T) {
	s := testSite(testPage())
	if w := get(s, documentURL, "Range", "bytes=7-99", "Accept-Encoding", "gzip"); w.Code != http.StatusPartialContent || w.Body.String() != "789" {
		t.Errorf("status %d, body %q", w.Code, w.Body)
	}
	for target, want := range map[string]string{documentURL: "0123456789", "/samples/big.copse": "sample"} {
		if got := get(s, target, "Accept-Encoding", "gzip").Body.String(); got != want {
			t.Errorf("%s: got %q, want %q", target, got, want)
		}
	}
}

func TestNothingIsCompressedForThisComputer(t *testing.T) {
	r, w := httptest.NewRequest(http.MethodGet, "/wasm/viewer.wasm", nil), httptest.NewRecorder()
	r.RemoteAddr = "127.0.0.1:50000"
	r.Header.Set("Accept-Encoding", "gzip")
	testSite(testPage()).ServeHTTP(w, r)
	if w.Body.String() != "engine" || w.Header().Get("Content-Encoding") != "" {
		t.Errorf("body %q, headers %v", w.Body, w.Header())
	}
}

func TestTheEngineIsCompressedOnlyForThoseWhoAcceptIt(t *testing.T) {
	s := testSite(testPage())
	for accepted, want := range map[string]bool{"": false, "br": false, "gzip;q=0": false, "br, gzip": true, "GZIP; q=0.5": true} {
		w := get(s, "/wasm/viewer.wasm", "Accept-Encoding", accepted)
		compressed, body := w.Header().Get("Content-Encoding") == "gzip", w.Body.Bytes()
		if compressed {
			r, err := gzip.NewReader(w.Body)
			must(t, err)
			body, err = io.ReadAll(r)
			must(t, err)
		}
		if compressed != want || string(body) != "engine" || w.Header().Get("Content-Type") != "application/wasm" {
			t.Errorf("Accept-Encoding %q: body %q, headers %v", accepted, body, w.Header())
		}
	}
}

func TestAFileIsSentAgainOnlyWhenItHasChanged(t *testing.T) {
	page := testPage()
	s := testSite(page)
	tag := get(s, "/").Header().Get("ETag")
	if w := get(s, "/", "If-None-Match", tag); w.Code != http.StatusNotModified {
		t.Errorf("unchanged: status %d, want 304", w.Code)
	}
	page["index.html"].Data = []byte("edited")
	if w := get(s, "/", "If-None-Match", tag); w.Body.String() != "edited" {
		t.Errorf("changed: status %d, body %q", w.Code, w.Body)
	}
}

func TestTheOfflineListHashesTheSmallFiles(t *testing.T) {
	page := testPage()
	s := testSite(page)
	list := func() (l offlineList) {
		must(t, json.Unmarshal(get(s, "/offline.json").Body.Bytes(), &l))
		return l
	}
	want := map[string]string{}
	for _, name := range []string{"index.html", "wasm/viewer.wasm"} {
		sum := sha256.Sum256(page[name].Data)
		want[name] = "sha256-" + base64.StdEncoding.EncodeToString(sum[:])
	}
	first := list()
	if !maps.Equal(first.Files, want) {
		t.Errorf("got %v, want %v", first.Files, want)
	}
	if page["wasm/viewer.wasm"].Data = []byte("new engine"); list().Version == first.Version {
		t.Error("a new engine kept the old version")
	}
	if s.Live = true; list().Version != "" {
		t.Error("a page that is being edited has a version")
	}
}

func TestAnswersOnlyToItsOwnNames(t *testing.T) {
	for _, test := range []struct {
		host            string
		private, public bool
	}{
		{"localhost:8080", true, true},
		{"127.0.0.1:8080", true, true},
		{"[::1]:8080", true, true},
		{"Teacher.local", true, true},
		{"192.0.2.7:8080", false, true},
		{"other.example", false, false},
		{"localhost.other.example", false, false},
		{"127.0.0.1.other.example:8080", false, false},
	} {
		for public, want := range map[bool]bool{false: test.private, true: test.public} {
			w := get(CheckHost(testSite(testPage()), public, "teacher.local"), "http://"+test.host+"/")
			if got := w.Code == http.StatusOK; got != want {
				t.Errorf("Host %s, public %v: status %d", test.host, public, w.Code)
			}
		}
	}
}

func TestThePageCarriesThePolicyToStaticHosts(t *testing.T) {
	index, err := os.ReadFile("../../web/index.html")
	must(t, err)
	if want := `<meta http-equiv="Content-Security-Policy" content="` + policy + `">`; !strings.Contains(string(index), want) {
		t.Errorf("index.html lacks %s", want)
	}
}
