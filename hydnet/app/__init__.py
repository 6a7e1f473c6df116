"""The live page: a thin front end on the library, in the browser."""
