"""Motors, couplings and transmissions: what they are, and what fits what."""
