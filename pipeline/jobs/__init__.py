"""One function for each thing that a user asks: the only place where an answer is put together."""
