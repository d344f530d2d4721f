package lesson

import (
	"math"
	"strconv"
	"strings"
)

// clip keeps a label to a length that fits a sentence.
func clip(label string) string {
	const maxRunes = 40
	runes := 0
	for i := range label {
		if runes++; runes > maxRunes {
			return label[:i] + "…"
		}
	}
	return label
}

// quote sets a label off from the words round it: it may be "a", or "the".
func quote(label string) string { return "“" + label + "”" }

// digits writes 1234567 as "1,234,567".
func digits(n int) string {
	s := strconv.Itoa(n)
	for i := len(s) - 3; i > 0 && s[i-1] != '-'; i -= 3 {
		s = s[:i] + "," + s[i:]
	}
	return s
}

// count writes "1 node" or "2 nodes".
func count(n int, thing string) string {
	if n != 1 {
		thing += "s"
	}
	return digits(n) + " " + thing
}

// letters returns name i of A, B, ... Z, AA, AB...
func letters(i int) string {
	name := ""
	for ; i >= 0; i = i/26 - 1 {
		name = string(rune('A'+i%26)) + name
	}
	return name
}

func subscript(n int) string   { return inDigits("₀₁₂₃₄₅₆₇₈₉", n) }
func superscript(n int) string { return inDigits("⁰¹²³⁴⁵⁶⁷⁸⁹", n) }

func inDigits(set string, n int) string {
	return strings.Map(func(digit rune) rune { return []rune(set)[digit-'0'] }, strconv.Itoa(n))
}

// decimal writes x to one decimal place, or to none if it is large.
func decimal(x float64) string {
	if x >= 1000 {
		return digits(int(math.Round(x)))
	}
	tenths, sign := int(math.Round(math.Abs(x)*10)), ""
	if x < 0 && tenths > 0 {
		sign = "−"
	}
	return sign + digits(tenths/10) + "." + strconv.Itoa(tenths%10)
}

// tuple writes "(3, 2, 2)", and only the start of a long one.
func tuple(numbers []int) string {
	const most = 8
	var parts []string
	for _, n := range numbers[:min(len(numbers), most)] {
		parts = append(parts, digits(n))
	}
	if len(numbers) > most {
		parts = append(parts, "…")
	}
	return "(" + strings.Join(parts, ", ") + ")"
}

// ordinal writes the place of rank, which counts from 0: "1st" for 0.
func ordinal(rank int) string {
	n, suffix := rank+1, "th"
	if last := n % 10; 1 <= last && last <= 3 && n%100/10 != 1 {
		suffix = []string{"st", "nd", "rd"}[last-1]
	}
	return digits(n) + suffix
}
