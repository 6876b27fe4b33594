"""The steps that are the clearing queue's own, in the notation of Economou and Manou."""
