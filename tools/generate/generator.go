package main

import (
	"io"
	"math/rand/v2"
	"strconv"
)

const lastText = "the very last node"

// A generator makes random choices and writes indented XML.
type generator struct {
	*rand.Rand
	words []string

	buf     []byte
	written int
	open    []string // the names of the open elements
	inTag   bool     // the innermost one's start tag lacks its '>'
	inText  bool     // the innermost one ends in text
	nodes   int
	records int
}

func newGenerator(seed uint64) *generator {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 0)), nodes: 1}
	g.words = vocabulary(g.Rand)
	return g
}

// document writes records until it has reached either limit.
func (g *generator) document(w io.Writer, record func(*generator), maxBytes, maxNodes int) error {
	g.buf = append(g.buf, `<?xml version="1.0" encoding="UTF-8"?>`...)
	g.start("data")
	for ; g.written+len(g.buf) < maxBytes && g.nodes < maxNodes; g.records++ {
		record(g)
		if err := g.spill(w); err != nil {
			return err
		}
	}
	g.field("end", literal(lastText))
	g.end()
	_, err := w.Write(append(g.buf, '\n'))
	return err
}

// spill writes the buffer if it is full.
func (g *generator) spill(w io.Writer) error {
	if len(g.buf) < 1<<20 {
		return nil
	}
	_, err := w.Write(g.buf)
	g.written, g.buf = g.written+len(g.buf), g.buf[:0]
	return err
}

// A value appends text that needs no more escaping.
type value func(*generator)

func (g *generator) start(name string) {
	g.finishTag()
	g.newLine()
	g.buf = append(append(g.buf, '<'), name...)
	g.open, g.inTag = append(g.open, name), true
	g.nodes++
}

func (g *generator) attribute(name string, v value) {
	g.buf = append(append(append(g.buf, ' '), name...), `="`...)
	v(g)
	g.buf = append(g.buf, '"')
	g.nodes++
}

func (g *generator) text(v value) {
	g.finishTag()
	v(g)
	g.inText = true
	g.nodes++
}

func (g *generator) end() {
	name := g.open[len(g.open)-1]
	g.open = g.open[:len(g.open)-1]
	if g.inTag {
		g.buf, g.inTag = append(g.buf, "/>"...), false
		return
	}
	if !g.inText {
		g.newLine()
	}
	g.buf, g.inText = append(append(append(g.buf, "</"...), name...), '>'), false
}

// field writes an element that holds only text.
func (g *generator) field(name string, v value) {
	g.start(name)
	g.text(v)
	g.end()
}

func (g *generator) finishTag() {
	if g.inTag {
		g.buf, g.inTag = append(g.buf, '>'), false
	}
}

func (g *generator) newLine() {
	g.buf = append(g.buf, '\n')
	for range g.open {
		g.buf = append(g.buf, '\t')
	}
}

func (g *generator) chance(percent int) bool { return g.IntN(100) < percent }

// skewed returns a number below 1<<bits. Each order of magnitude is as likely
// as the next, which is close to Zipf's law and much quicker to draw.
func (g *generator) skewed(bits int) int { return g.IntN(2 << g.IntN(bits)) }

func (g *generator) appendInt(n int) { g.buf = strconv.AppendInt(g.buf, int64(n), 10) }

func (g *generator) appendTwoDigits(n int) { g.buf = append(g.buf, byte('0'+n/10), byte('0'+n%10)) }
