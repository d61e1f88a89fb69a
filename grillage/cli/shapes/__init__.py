"""What `modes`, `buckle` and `footfall` share: their options, and how they show and print."""
