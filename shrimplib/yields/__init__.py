"""What a cohort yields."""
