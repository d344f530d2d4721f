// Package site puts the page and some documents together as a web site, to be
// served or written to a folder. Both ways give the same files:
//
//	index.html, ...     the page
//	offline.json        the page's version and files, for the service worker
//	documents.json      the documents, for the start screen
//	files/NAME.copse    each document's blob
//
// A folder also gets .copse-site, the record of which files in it are Copse's own.
package site

import (
	"io"
	"io/fs"
	"net/url"
)

const (
	indexFile         = "index.html"
	serviceWorkerFile = "sw.js"
	offlineFile       = "offline.json"
	documentsFile     = "documents.json"
	recordFile        = ".copse-site"
)

// A Document is a blob that a site offers.
type Document struct {
	Name  string // unique in the site, and without a slash
	ID    string // changes when the blob does
	Nodes int
	Size  int64
	Blob  io.ReaderAt
}

func (d Document) path() string { return "files/" + d.Name + ".copse" }

// URL returns the address of the document's blob, relative to the page.
func (d Document) URL() string { return "files/" + url.PathEscape(d.Name) + ".copse" }

func (d Document) reader() *io.SectionReader { return io.NewSectionReader(d.Blob, 0, d.Size) }

// A Site is the page and the documents that it lists.
type Site struct {
	// Live says that the page is being edited, so browsers must keep no copy for offline use.
	Live bool

	page      *page
	documents []Document
}

// New returns the site of the page in files, which holds index.html and the built engines.
func New(files fs.FS, documents []Document) *Site {
	return &Site{page: newPage(files), documents: documents}
}

// Documents returns the site's documents.
func (s *Site) Documents() []Document { return s.documents }

// file returns any file of the site but a document.
func (s *Site) file(name string) (*asset, error) {
	switch name {
	case offlineFile:
		if s.Live {
			return jsonAsset(offlineList{Files: map[string]string{}})
		}
		return s.page.offline()
	case documentsFile:
		return jsonAsset(s.listing())
	}
	return s.page.asset(name)
}

// A listing is the content of documents.json.
type listing struct {
	Documents []listedDocument `json:"documents"`
}

type listedDocument struct {
	Name  string `json:"name"`
	URL   string `json:"url"`
	Nodes int    `json:"nodes"`
	Bytes int64  `json:"bytes"`
}

func (s *Site) listing() listing {
	l := listing{Documents: []listedDocument{}}
	for _, d := range s.documents {
		l.Documents = append(l.Documents, listedDocument{d.Name, d.URL(), d.Nodes, d.Size})
	}
	return l
}
