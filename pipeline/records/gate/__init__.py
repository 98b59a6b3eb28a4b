"""What all values pass, be they from KNMI, a mast, a column of maxima, a Series or an array."""
