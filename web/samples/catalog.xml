<?xml version="1.0" encoding="UTF-8"?>
<catalog>
  <book>
    <year>1600</year>
    <author>William Shakespeare</author>
    <title>Hamlet</title>
  </book>
  <book>
    <year>1961</year>
    <author>Joseph Heller</author>
    <title>Catch 22</title>
  </book>
  <magazine>
    <year>1925</year>
    <title>The New Yorker</title>
  </magazine>
  <magazine>
    <year>1923</year>
    <title>TIME</title>
  </magazine>
</catalog>
