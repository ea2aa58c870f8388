"""Homework: a different small instance for each student, all about equally hard."""
