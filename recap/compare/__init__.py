"""What entities have in common and what tells them apart, as conjunctive queries."""
