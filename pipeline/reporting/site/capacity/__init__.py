"""The checks on the structure: the verdict, what it rests on, and the evidence."""
