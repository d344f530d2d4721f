package lesson

import (
	"math/rand/v2"
	"strings"
)

// A Preset is a tree worth showing, written as a user would type it.
type Preset struct {
	ID    string `json:"id"`
	Title string `json:"title"`
	Text  string `json:"text"`
}

// The paper's first figure.
const catalog = `catalog(book(year(1600), author("William Shakespeare"), title(Hamlet)), ` +
	`book(year(1961), author("Joseph Heller"), title("Catch 22")), ` +
	`magazine(year(1925), title("The New Yorker")), magazine(year(1923), title(TIME)))`

// The paper's second figure is lost. At m = 3 this tree has all that the text
// says of it: the parentheses and weights of its cluster tree, and the
// description and degree sequence of its cluster B.
const example = `a(b(a(b, c), b(c), a, c), a(c(b(a, c), b), a(c(a, b), a)), c(a(c), b, b(a)))`

// Presets returns the presets. The seed picks the random tree.
func Presets(seed uint64) []Preset {
	return []Preset{
		{"shop", "A shop that repeats", shop},
		{"catalog", "The paper’s catalog", catalog},
		{"example", "The paper’s cluster B", example},
		{"path", "A path", strings.Repeat("a(", 7) + "a" + strings.Repeat(")", 7)},
		{"star", "A star", "r(" + strings.Repeat("a, ", 13) + "a)"},
		{"binary", "A full binary tree", binary(4)},
		{"random", "A random tree", random(rand.New(rand.NewPCG(seed, 0)), 28, 5)},
	}
}

func binary(height int) string {
	text := "b"
	for range height {
		text = "a(" + text + ", " + text + ")"
	}
	return text
}

// random returns a tree of n nodes, kept low enough to suit a wide screen.
func random(r *rand.Rand, n, height int) string {
	label := string(rune('a' + r.IntN(3)))
	var children []string
	for left := n - 1; left > 0; {
		size := 1
		if height > 1 {
			size = min(left, 1+r.IntN(2*n/3))
		}
		children, left = append(children, random(r, size, height-1)), left-size
	}
	if children == nil {
		return label
	}
	return label + "(" + strings.Join(children, ", ") + ")"
}
