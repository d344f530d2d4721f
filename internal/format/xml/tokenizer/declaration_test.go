package tokenizer

import (
	"regexp"
	"strings"
	"testing"
)

func TestADeclarationWithAnyByteChangedIsJudgedAsTheGrammarSays(t *testing.T) {
	field := func(name, value string) string {
		return `[ \t\r\n]+` + name + `[ \t\r\n]*=[ \t\r\n]*("(?:` + value + `)"|'(?:` + value + `)')`
	}
	grammar := regexp.MustCompile(`^<\?xml` + field("version", `[\w.-]*`) + `(?:` + field("encoding", `[A-Za-z][\w.-]*`) + `)?` +
		`(?:` + field("standalone", `yes|no`) + `)?[ \t\r\n]*\?>$`)
	for _, good := range []string{`<?xml version="1.1" encoding='K' standalone = "yes" ?>`, `<?xml version='1.0' standalone='no'?>`} {
		for i := len("<?xml"); i < len(good); i++ {
			for _, other := range []string{"", " ", "'", `"`, "=", "1", "é", good[i : i+1]} {
				text := good[:i] + other + good[i+1:]
				version, standalone, ok := parseDeclaration([]byte(text))
				want := grammar.FindStringSubmatch(text)
				if ok != (want != nil) || ok && (version != strings.Trim(want[1], `"'`) || standalone != strings.Trim(want[3], `"'`)) {
					t.Errorf("%s: got %q, %q and %v", text, version, standalone, ok)
				}
			}
		}
	}
}
