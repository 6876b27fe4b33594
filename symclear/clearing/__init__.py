"""All that is about one paper: Economou and Manou's clearing queue."""
