"""From the text of a row to terms with names in them."""
