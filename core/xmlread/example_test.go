package xmlread_test

import (
	"errors"
	"fmt"
	"io"
	"log"
	"strings"

	"github.com/copse/copse/core/event"
	"github.com/copse/copse/core/xmlread"
)

func Example() {
	r, err := xmlread.NewReader(strings.NewReader(`<menu><dish price="4">Fish & chips</dish></menu>`), xmlread.Options{})
	if err != nil {
		log.Fatal(err)
	}
	var (
		b     event.Batch
		names []event.Name
	)
	for {
		if err := r.Next(&b); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			log.Fatal(err)
		}
		names = append(names, b.Names...)
		for _, e := range b.Events {
			if e.Op() == event.Open || e.Op() == event.Leaf {
				fmt.Println(names[e.Label()].Text)
			}
		}
	}
	for _, w := range r.Report().Warnings {
		fmt.Printf("%d:%d: %s\n", w.Line, w.Column, w.Message)
	}
	// Output:
	// #document
	// menu
	// dish
	// @price
	// #text
	// 1:28: "&" begins no reference (write it as "&amp;"); kept as text
}
