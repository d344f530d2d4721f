package tokenizer_test

import (
	"math/rand/v2"
)

// wellFormed are documents that between them use all of XML's grammar. Names
// recur, since the fast path takes only those that it has seen.
var wellFormed = []string{
	`<?xml version="1.0" encoding="UTF-8" standalone="yes"?>
<list kind="a">
  <item id="1" name='one'>text &amp; more &#65;&#x42;</item>
  <item id="2" name='t"wo'/>
	<item  id = "3"
	  name="a&#9;b	c &lt;&quot;">é 日本 😀 ]] > &apos;&gt;</item >
  <item id="4"><![CDATA[<raw> ]] &]]> <item/><![CDATA[ ]]>&#13;</item>
  <!-- a - comment --><?target some ? data?><?empty?>
</list>
<!-- after -->`,

	"<a>\r\n <b c=\"x\r\ny\">one\r\ntwo\rthree</b>\r\n <b c=\"\">\r</b>\r\n <b c='é'>é<b/>é</b><!--\r\n-->\r\n</a>\r\n",

	`<r><exactly8 exactly8="1"/><exactly8 exactly8="2">x</exactly8>
<sixteen-bytes-16 seven_7="1">x</sixteen-bytes-16><sixteen-bytes-16 seven_7="2">y</sixteen-bytes-16>
<x:a.much_longer-name x:a.much_longer-name="1" é="2"></x:a.much_longer-name>
<x:a.much_longer-name x:a.much_longer-name="3" é="4"><é>z</é><é>z</é></x:a.much_longer-name></r>`,

	`<!DOCTYPE d [
<!ELEMENT d (p|(q,p?)+|r*)*>
<!ELEMENT p (#PCDATA|q)*>
<!ELEMENT q EMPTY>
<!ELEMENT r ( #PCDATA )>
<!ATTLIST p t NMTOKENS #IMPLIED k (x|y|1) "x"
            c CDATA #FIXED 'a&#33;&lt;' n NOTATION (gif) #REQUIRED>
<!ATTLIST p c ID #IMPLIED>
<!NOTATION gif PUBLIC "-//gif">
<!NOTATION png SYSTEM "png">
<!-- it's ]> --><?pi ]>?>
]>
<d><p t="  a   b " c=" a  b "/><p t=" a&#32; b&#10;" c=" a" k=" x"/><q t=" a  b"/></d>`,

	`<!DOCTYPE d [
<!ENTITY n "noun">
<!ENTITY n "later">
<!ENTITY s " &#13;
">
<!ENTITY two '&n; "&n;"'>
<!ENTITY tag "<b k='&n;'>&two;</b>&#38;#60;<!--c--><![CDATA[x]]>">
<!ENTITY ext SYSTEM "ext.xml">
<!ENTITY pic PUBLIC "-//p" 'p.gif' NDATA gif>
<!ATTLIST b z CDATA "&two;">
]>
<d k="&two;&s;">&tag;<b k="&n;">&s;</b>&n;&tag;</d>`,

	`<?xml version='1.0'?><!DOCTYPE d PUBLIC "-//x//y" "d.dtd" [
<!ENTITY % p "<!ENTITY e 'from p'><!ATTLIST d i ID #IMPLIED>">
%p;
]><d i=" 1 ">&e;</d>`,
}

// fragments are what mutations insert.
var fragments = []string{
	"<", ">", "&", ";", "\"", "'", "=", "/", "!", "?", "-", "--", "[", "]", "]]>", "%", "#", "(", ")", "|", ",", "*",
	" ", "\n", "\r", "\t", "a", "1", ":", ".", "é", "×", "\x00", "\x1b", "\x7f", "\xe9", "\xc3", "\xed\xa0\x80", "\xef\xbf\xbe", "\xc0\xaf", "\xf4\x90\x80\x80",
	"<b>", "</b>", "<b/>", "<item>", "</item>", ` id="1"`, "<!--", "-->", "<?", "?>", "<![CDATA[", "<?xml version='1.0'?>", "<!DOCTYPE d>",
	"&#0;", "&#32;", "&#x110000;", "&#xD800;", "&#;", "&#X41;", "&amp;", "&n;", "&tag;", "&two;", "&ext;", "&pic;", "&nbsp;", "&none;", "%p;",
}

// mutants returns the well-formed documents, and n copies with small changes.
func mutants(seed uint64, n int) []string {
	random := rand.New(rand.NewPCG(seed, 0))
	docs := append([]string(nil), wellFormed...)
	for range n {
		doc := wellFormed[random.IntN(len(wellFormed))]
		for range 1 + random.IntN(5)/3 {
			doc = mutate(random, doc)
		}
		docs = append(docs, doc)
	}
	return docs
}

func mutate(random *rand.Rand, doc string) string {
	at := random.IntN(len(doc) + 1)
	fragment := fragments[random.IntN(len(fragments))]
	switch choice := random.IntN(20); {
	case choice == 0:
		return doc[:at]
	case choice < 4:
		return doc[:at] + doc[min(at+1, len(doc)):]
	case choice < 6:
		return doc[:at] + doc[min(at+random.IntN(12), len(doc)):]
	case choice < 8:
		from := random.IntN(len(doc) + 1)
		return doc[:at] + doc[from:min(from+random.IntN(20), len(doc))] + doc[at:]
	case choice < 12:
		return doc[:at] + fragment + doc[min(at+1, len(doc)):]
	}
	return doc[:at] + fragment + doc[at:]
}
