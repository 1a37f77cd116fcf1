"""What was left out of a search that found nothing, and would have made a difference."""
