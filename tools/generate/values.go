package main

import (
	"math/rand/v2"
	"strings"
)

const vocabularyBits = 16

// vocabulary makes up words. The first are the shortest, as they are used most.
func vocabulary(r *rand.Rand) []string {
	onsets := strings.Fields("b br c ch d f g gr h j k l m n p pl r s sh st t tr v w z")
	vowels := strings.Fields("a a a e e e e i i o o u ai ea ou y é")
	codas := []string{"", "", "", "", "n", "r", "s", "l", "t", "nd"}
	words := make([]string, 1<<vocabularyBits)
	for i := range words {
		var word strings.Builder
		for n := i + 1; n > 0; n >>= 6 {
			for _, part := range [][]string{onsets, vowels, codas} {
				word.WriteString(part[r.IntN(len(part))])
			}
		}
		words[i] = word.String()
	}
	return words
}

func literal(s string) value { return func(g *generator) { g.buf = append(g.buf, s...) } }

// oneOf favours its first choices.
func oneOf(choices ...string) value {
	return func(g *generator) {
		g.buf = append(g.buf, choices[min(g.IntN(len(choices)), g.IntN(len(choices)))]...)
	}
}

func word(g *generator) { g.buf = append(g.buf, g.words[g.skewed(vocabularyBits)]...) }

func name(g *generator) { words(g, 2) }

func title(g *generator) { words(g, 2+g.IntN(5)) }

func prose(g *generator) { words(g, 4+g.skewed(6)) }

func words(g *generator, n int) {
	word(g)
	for range n - 1 {
		if g.chance(1) {
			g.buf = append(g.buf, " &amp;"...)
		}
		g.buf = append(g.buf, ' ')
		word(g)
	}
}

func serial(g *generator) { g.appendInt(g.records + 1) }

func count(g *generator) { g.appendInt(g.skewed(10)) }

func price(g *generator) {
	g.appendInt(g.skewed(12))
	g.buf = append(g.buf, '.')
	g.appendTwoDigits(g.IntN(100))
}

func date(g *generator) {
	g.appendInt(2000 + g.IntN(26))
	g.buf = append(g.buf, '-')
	g.appendTwoDigits(1 + g.IntN(12))
	g.buf = append(g.buf, '-')
	g.appendTwoDigits(1 + g.IntN(28))
}

// checksum is text that no compressor can do much with.
func checksum(g *generator) {
	for bits, i := g.Uint32(), 0; i < 8; bits, i = bits>>4, i+1 {
		g.buf = append(g.buf, "0123456789abcdef"[bits&15])
	}
}
