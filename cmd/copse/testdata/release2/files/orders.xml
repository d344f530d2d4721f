<?xml version="1.0"?>
<orders>
  <order id="1"
         placed="2024-03-05">
    <customer>Zoë</customer>
    <line sku="tea">2</line>
    <line sku="pot">1</line>
  </order>
  <!-- by telephone -->
  <order id="2" placed="2023-11-30">
    <customer>Adam, "Jr"</customer>
    <note>leave at the café</note>
    <line sku="tea">12</line>
  </order>
</orders>
