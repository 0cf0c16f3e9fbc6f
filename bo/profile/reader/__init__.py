"""The reader of text tables, behind `Profile.read`."""
