package site

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"io/fs"
	"net/http"
	"net/netip"
	"strconv"
	"strings"
	"time"
)

// policy is the Content-Security-Policy. Only the page's own code runs, but it
// may fetch a document from anywhere (?url=) and be framed by anyone (?embed).
// index.html repeats it for static hosts; workers take theirs from a header only.
const policy = "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; style-src 'self'; " +
	"img-src 'self' blob: data:; connect-src 'self' http: https: blob:; worker-src 'self'; " +
	"frame-src 'self'; manifest-src 'self'; base-uri 'none'; form-action 'none'"

// ServeHTTP serves the site's files and nothing else. It sends no CORS header,
// so pages of other origins cannot read the documents.
func (s *Site) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	h := w.Header()
	h.Set("Content-Security-Policy", policy)
	h.Set("X-Content-Type-Options", "nosniff")
	h.Set("Referrer-Policy", "no-referrer")
	if r.Method != http.MethodGet && r.Method != http.MethodHead {
		h.Set("Allow", "GET, HEAD")
		http.Error(w, "Only GET and HEAD are served.", http.StatusMethodNotAllowed)
		return
	}

	name := cmp.Or(strings.TrimPrefix(r.URL.Path, "/"), indexFile)
	for _, d := range s.documents {
		if d.path() == name {
			send(w, r, name, d.ID, d.reader())
			return
		}
	}
	switch a, err := s.file(name); {
	case errors.Is(err, fs.ErrNotExist):
		http.NotFound(w, r)
	case err != nil:
		http.Error(w, err.Error(), http.StatusInternalServerError)
	default:
		sendAsset(w, r, name, a)
	}
}

func sendAsset(w http.ResponseWriter, r *http.Request, name string, a *asset) {
	data, tag := a.data, a.hash
	if compressible(name) {
		w.Header().Set("Vary", "Accept-Encoding")
		if acceptsGzip(r) && r.Header.Get("Range") == "" && !isLocal(r) {
			data, tag = a.gzipped(), tag+"-gzip"
			w.Header().Set("Content-Encoding", "gzip")
		}
	}
	send(w, r, name, tag, bytes.NewReader(data))
}

// send answers with content, honouring ranges and conditions.
func send(w http.ResponseWriter, r *http.Request, name, tag string, content io.ReadSeeker) {
	h := w.Header()
	h.Set("Content-Type", contentType(name))
	h.Set("ETag", `"`+tag+`"`)
	h.Set("Cache-Control", "no-cache") // the next run may serve other bytes under this name
	http.ServeContent(w, r, name, time.Time{}, content)
}

// isLocal reports whether r comes from this computer, where compressing a file
// takes far longer than sending it.
func isLocal(r *http.Request) bool {
	client, err := netip.ParseAddrPort(r.RemoteAddr)
	return err == nil && client.Addr().IsLoopback()
}

func acceptsGzip(r *http.Request) bool {
	for item := range strings.SplitSeq(r.Header.Get("Accept-Encoding"), ",") {
		coding, weight, weighted := strings.Cut(strings.ReplaceAll(item, " ", ""), ";q=")
		if strings.EqualFold(coding, "gzip") {
			q, _ := strconv.ParseFloat(weight, 64)
			return !weighted || q > 0
		}
	}
	return false
}
