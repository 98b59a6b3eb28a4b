"""The stored tables, and the received files that they are made from."""
