"""Real buildings and addresses: 3DBAG's files and services, and PDOK's Locatieserver."""
