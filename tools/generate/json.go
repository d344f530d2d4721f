package main

import (
	"io"
	"strconv"
)

// A member is a key, how often it is present, and what appends its value as JSON.
type member struct {
	key     string
	percent int
	value   value
}

var jsonOrder = object(
	member{"id", 100, serial},
	member{"date", 100, quoted(date)},
	member{"status", 100, quoted(status)},
	member{"gift", 40, oneOf("false", "true", "null")},
	member{"customer", 95, object(
		member{"name", 100, quoted(name)},
		member{"country", 80, quoted(country)},
		member{"tags", 30, array(quoted(word))},
	)},
	member{"lines", 100, array(object(
		member{"sku", 100, quoted(checksum)},
		member{"title", 70, quoted(title)},
		member{"quantity", 60, count},
		member{"price", 100, price},
	))},
	member{"note", 10, quoted(prose)},
)

// jsonDocument writes an object with an array of orders, a line each, until it has reached maxBytes.
func (g *generator) jsonDocument(w io.Writer, maxBytes int) error {
	g.buf = append(g.buf, "{\"orders\": [\n"...)
	for ; g.written+len(g.buf) < maxBytes; g.records++ {
		if g.records > 0 {
			g.buf = append(g.buf, ",\n"...)
		}
		jsonOrder(g)
		if err := g.spill(w); err != nil {
			return err
		}
	}
	_, err := w.Write(append(g.buf, "\n], \"end\": "+strconv.Quote(lastText)+"}\n"...))
	return err
}

func quoted(v value) value {
	return func(g *generator) {
		g.buf = append(g.buf, '"')
		v(g)
		g.buf = append(g.buf, '"')
	}
}

// object's first member must always be present.
func object(members ...member) value {
	return func(g *generator) {
		before := `{"`
		for _, m := range members {
			if g.chance(m.percent) {
				g.buf, before = append(append(append(g.buf, before...), m.key...), `": `...), `, "`
				m.value(g)
			}
		}
		g.buf = append(g.buf, '}')
	}
}

func array(item value) value {
	return func(g *generator) {
		g.buf = append(g.buf, '[')
		item(g)
		for range g.skewed(3) {
			g.buf = append(g.buf, ", "...)
			item(g)
		}
		g.buf = append(g.buf, ']')
	}
}
