"""Homework for a class: `cndp homework` deals it out, and `cndp mark` marks it."""
