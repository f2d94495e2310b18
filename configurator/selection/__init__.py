"""From a job to the order codes that do it."""
