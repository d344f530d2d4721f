<a><b>one</b></a>
