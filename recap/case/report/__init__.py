"""A case as a report to hand over: composed once, and written as HTML, PDF or text."""
