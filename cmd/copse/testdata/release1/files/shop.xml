<?xml version="1.0" encoding="UTF-8"?>
<?style plain?>
<shop xmlns:x="urn:x" name="Oak &amp; Ash">
  <!-- in stock -->
  <book id="1" x:lang="en"><title>Hamlet</title><price>7.5</price></book>
  <book id="2"><title>Kraków by <i>night</i></title><price>12</price></book>
  <x:map id="3"><![CDATA[<north>]]>
"south"</x:map>
  <empty/>
</shop>
