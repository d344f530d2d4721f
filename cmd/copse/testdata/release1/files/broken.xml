<a>
  <b>this & that
  <c x=1/>
</a>
