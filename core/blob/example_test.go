package blob_test

import (
	"bytes"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/event"
	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/core/xmlread"
)

func Example() {
	file, err := os.CreateTemp("", "*.copse")
	if err != nil {
		log.Panic(err)
	}
	defer os.Remove(file.Name())
	defer file.Close()

	const xml = `<wood><tree age="300">oak</tree><tree age="40">ash</tree></wood>`
	src, err := xmlread.NewReader(strings.NewReader(xml), xmlread.Options{})
	if err != nil {
		log.Panic(err)
	}
	if _, err := blob.Write(file, src, blob.Options{K: tree.DefaultK}); err != nil {
		log.Panic(err)
	}

	doc, err := blob.Open(file)
	if err != nil {
		log.Panic(err)
	}
	err = doc.Walk(2, func(item *blob.Item) error {
		if item.Op == event.Open || item.Op == event.Leaf {
			fmt.Printf("%d %s %q\n", item.Node, doc.Name(item.Label).Text, item.Text)
		}
		return nil
	})
	if err != nil {
		log.Panic(err)
	}
	// Output:
	// 2 tree ""
	// 3 @age "300"
	// 4 #text "oak"
}

func ExampleOpen_notABlob() {
	_, err := blob.Open(bytes.NewReader([]byte("<html><h1>404 Not Found</h1></html>")))
	fmt.Println(err)
	// Output: not a .copse file: it is an HTML page, perhaps a server's error or sign-in page
}
