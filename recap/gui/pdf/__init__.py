"""A report as PDF. Qt shapes the text of any script, and finds and embeds fonts for it."""
