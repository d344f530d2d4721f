package tokenizer

import (
	"bytes"
	"strings"
)

const (
	declarationSpace = " \t\r\n"
	letters          = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"
)

// parseDeclaration returns the fields of an XML declaration, if it is well-formed. Like
// expat, it takes any version.
func parseDeclaration(text []byte) (version, standalone string, ok bool) {
	text = text[len("<?xml"):]
	version, ok = pseudoAttribute(&text, "version")
	if encoding, given := pseudoAttribute(&text, "encoding"); given && (encoding == "" || !strings.Contains(letters, encoding[:1])) {
		ok = false
	}
	standalone, given := pseudoAttribute(&text, "standalone")
	if !ok || given && standalone != "yes" && standalone != "no" || string(bytes.TrimLeft(text, declarationSpace)) != "?>" {
		return "", "", false
	}
	return version, standalone, true
}

// pseudoAttribute passes the field of a name, if that comes next, and returns its value.
func pseudoAttribute(text *[]byte, name string) (value string, ok bool) {
	rest := bytes.TrimLeft(*text, declarationSpace)
	spaced := len(rest) < len(*text)
	rest, named := bytes.CutPrefix(rest, []byte(name))
	rest, equals := bytes.CutPrefix(bytes.TrimLeft(rest, declarationSpace), []byte("="))
	rest = bytes.TrimLeft(rest, declarationSpace)
	if !spaced || !named || !equals || len(rest) == 0 || rest[0] != '"' && rest[0] != '\'' {
		return "", false
	}
	quoted, rest, closed := bytes.Cut(rest[1:], rest[:1])
	if !closed || len(bytes.TrimLeft(quoted, letters+"0123456789_.-")) > 0 {
		return "", false
	}
	*text = rest
	return string(quoted), true
}
