"""All stations together: a common footing and the national field."""
