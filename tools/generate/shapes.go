package main

import "strings"

// shapes holds, for each shape of document, what writes one child of its root.
var shapes = map[string]func(*generator){
	"flat":      row,
	"nested":    order,
	"irregular": func(g *generator) { subtree(g, 0, 2+g.skewed(11)) },
}

var (
	status   = oneOf("open", "paid", "sent", "closed", "returned", "lost")
	country  = oneOf("US", "DE", "JP", "PL", "BR", "IN", "KE", "NZ")
	currency = oneOf("USD", "EUR", "JPY")
)

// columns are a row's attributes, and how often each is present.
var columns = []struct {
	name    string
	percent int
	value   value
}{
	{"id", 100, serial},
	{"date", 100, date},
	{"owner", 95, name},
	{"status", 100, status},
	{"score", 80, count},
	{"amount", 70, price},
	{"country", 60, country},
	{"title", 45, title},
	{"crc", 30, checksum},
	{"parent", 15, count},
	{"note", 5, prose},
}

// row writes a line of a database dump.
func row(g *generator) {
	g.start("row")
	for _, c := range columns {
		if g.chance(c.percent) {
			g.attribute(c.name, c.value)
		}
	}
	g.end()
}

// order writes a business record, with optional and repeated parts.
func order(g *generator) {
	g.start("order")
	g.attribute("id", serial)
	g.attribute("status", status)
	g.field("placed", date)
	customer(g)
	g.start("items")
	for range 1 + g.skewed(3) {
		item(g)
	}
	g.end()
	for g.chance(25) {
		g.field("note", prose)
	}
	g.end()
}

func customer(g *generator) {
	g.start("customer")
	g.field("name", name)
	if g.chance(30) {
		g.field("company", title)
	}
	for more := g.chance(90); more; more = g.chance(15) {
		g.start("address")
		g.attribute("country", country)
		g.field("street", name)
		g.field("city", word)
		g.end()
	}
	g.end()
}

func item(g *generator) {
	g.start("item")
	g.attribute("sku", checksum)
	if g.chance(40) {
		g.attribute("quantity", count)
	}
	g.field("title", title)
	g.start("price")
	g.attribute("currency", currency)
	g.text(price)
	g.end()
	for g.chance(35) {
		g.field("tag", word)
	}
	g.end()
}

var kinds = strings.Fields(`block call name list pair value test branch loop group index field
	term factor sum product range slice map entry case label jump assign
	declare type tuple guard match bind apply quote`)

// subtree writes a random tree of about size elements, like a syntax tree: a
// child's name depends on its parent's, but hardly any large shape comes twice.
func subtree(g *generator, kind, size int) {
	g.start(kinds[kind])
	if g.chance(15) {
		g.attribute("ref", count)
	}
	if size == 1 && g.chance(70) {
		g.text(word)
	}
	for size--; size > 0; {
		child := 1 + g.IntN(size)
		subtree(g, (kind*5+1+g.skewed(3))%len(kinds), child)
		size -= child
	}
	g.end()
}
