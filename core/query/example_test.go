package query_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/copse/copse/core/blob"
	"github.com/copse/copse/core/query"
	"github.com/copse/copse/core/xmlread"
	"github.com/copse/copse/internal/pack"
)

// openCatalog stands for blob.Open on a .copse file.
func openCatalog() *blob.Document {
	events, err := xmlread.NewReader(strings.NewReader(`
		<catalog xmlns="urn:books">
			<book year="1925"><title>Der Process</title><price>12</price></book>
			<book year="1946"><title>Βίος και Πολιτεία</title><price>9.5</price></book>
		</catalog>`), xmlread.Options{})
	if err != nil {
		log.Fatal(err)
	}
	var file pack.Memory
	if _, err := blob.Write(&file, events, blob.Options{}); err != nil {
		log.Fatal(err)
	}
	doc, err := blob.Open(&file)
	if err != nil {
		log.Fatal(err)
	}
	return doc
}

func ExampleText() {
	doc := openCatalog()
	q, err := query.Text("ΒΊΟΣ", query.TextOptions{})
	if err != nil {
		log.Fatal(err)
	}
	err = q.Find(context.Background(), doc, query.Options{}, func(node int) error {
		path, err := query.Path(doc, node)
		fmt.Println(node, path)
		return err
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output: 12 /catalog/book[2]/title/text()
}

func ExampleXPath() {
	doc := openCatalog()
	q, err := query.XPath("//book[@year < 1930]/*")
	if err != nil {
		log.Fatal(err)
	}
	err = q.Find(context.Background(), doc, query.Options{}, func(node int) error {
		preview, err := query.Preview(doc, node)
		fmt.Println(preview)
		return err
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// <title>Der Process</title>
	// <price>12</price>
}

func ExampleQuery_Value() {
	q, err := query.XPath("sum(//price) div count(//book)")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(q.Value(context.Background(), openCatalog(), query.Options{}))
	// Output: 10.75 <nil>
}

func ExampleSyntaxError() {
	_, err := query.XPath("//book[@year = 1925")
	fmt.Println(err)
	// Output: column 20: expected "]", but the expression ends
}
