"""What the store holds, and what an ingest or a refresh did to it."""
