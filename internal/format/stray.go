package format

import "unicode/utf8"

// Stray warns of a byte of src that is not UTF-8, and returns the character to read in its place.
func (l *Log) Stray(src Source, b byte) rune {
	if encoding := src.TranscodedFrom(); encoding != "" {
		l.Fault(BadEncoding, "bytes here are not valid %s", "read as U+FFFD", encoding)
		return utf8.RuneError
	}
	l.Fault(StrayByte, "the byte 0x%02X is not valid UTF-8", "read as windows-1252", b)
	return Windows1252(b)
}

// Windows1252 returns the character that a byte stands for in the commonest code page.
func Windows1252(b byte) rune {
	if b >= 0x80 && b < 0xA0 {
		return windows1252[b-0x80]
	}
	return rune(b)
}

// windows1252 has the characters from 0x80 to 0x9F, where that code page differs
// from Unicode. Windows maps its five unassigned bytes to themselves.
var windows1252 = []rune("€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008DŽ\u008F\u0090‘’“”•–—˜™š›œ\u009DžŸ")
