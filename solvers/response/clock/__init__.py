"""Repathing on the clock: who meets a closure, what each can do, and at what times."""
